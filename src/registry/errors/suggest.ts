import { fold, lastPart } from "../keys.js";

/** Edits between two names, where swapping two neighbouring letters counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    const row: number[] = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = i
        ? Math.min(
            Math.min(rows[i - 1][j], row[j - 1], swapped ? rows[i - 2][j - 2] : i + j) + 1,
            rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
          )
        : j;
    }
  }
  return rows[a.length][b.length];
}

/** The known name that `name` was most likely meant to be: a few edits away, or the same in another folder. */
export function nearest(name: string, known: Iterable<string>, edits = 2): string | undefined {
  const wanted = fold(name);
  let limit = Math.min(edits, wanted.length / 2);
  let near: string | undefined;
  let elsewhere: string | undefined;
  for (const candidate of known) {
    const folded = fold(candidate);
    if (lastPart(folded) === lastPart(wanted)) elsewhere ??= candidate;
    const away = Math.abs(folded.length - wanted.length) > limit ? Infinity : distance(wanted, folded);
    if (away <= limit) [near, limit] = [candidate, away - 1];
  }
  return near ?? elsewhere;
}
