interface Checkable {
  check(options: { strict: boolean }): { code: string; message: string }[];
}

/** The messages of the container's warnings. It must have no problems. */
export function warningsOf(di: Checkable): string[] {
  const found = di.check({ strict: true });
  expect(found.filter(({ code }) => code !== "WARNING")).toEqual([]);
  return found.map(({ message }) => message);
}

export const saying = (...texts: string[]) => texts.map((text) => expect.stringContaining(text));
