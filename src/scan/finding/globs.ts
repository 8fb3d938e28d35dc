import type Picomatch from "picomatch";
import type { Globs } from "../../registry/host.js";
import { listOf } from "../../registry/values.js";
import * as say from "../messages.js";
import { startsWithName, withLiteralNames } from "./literal.js";

/** Takes a path from the library's root. */
export type Matcher = (path: string) => boolean;

export interface GlobList {
  readonly wanted: readonly string[];
  /** The globs that began with `!`, without it. */
  readonly except: readonly string[];
}

function tidy(glob: string): string[] {
  if (/^(\/|\.\.(\/|$)|[a-z]:[\\/])/i.test(glob)) throw say.badGlob(glob);
  const bare = glob.normalize().replace(/^\.(\/|$)/, "");
  if (!bare || bare.endsWith("/")) return [`${bare}**`];
  // A plain name may be a folder's, and so may the end of `**/fixtures`.
  return /\*[^/]*$/.test(bare) ? [bare] : [bare, `${bare}/**`];
}

/** `roots` are the folders of the libraries that the globs apply to. */
export function readGlobs(globs: Globs | undefined, roots: readonly string[] = []): GlobList {
  const all = listOf(globs);
  // `!(a)` is a pattern for any name but `a`, unless there is a folder called `(a)`.
  const isNegated = (glob: string): boolean =>
    glob.startsWith("!") && (glob[1] !== "(" || startsWithName(glob.slice(1), roots));
  const read = (glob: string): string[] => tidy(glob).flatMap((one) => withLiteralNames(one, roots));
  const wanted = all.filter((glob) => !isNegated(glob)).flatMap(read);
  const except = all.filter(isNegated).flatMap((glob) => read(glob.slice(1)));
  return { wanted, except };
}

export function anyOf(globs: readonly string[]): Matcher {
  if (!globs.length) return () => false;
  const picomatch = require("picomatch") as typeof Picomatch;
  return picomatch([...globs], { windows: false });
}

/** A list that has only exceptions matches all the rest. */
export function matcher({ wanted, except }: GlobList): Matcher {
  const [isWanted, isExcepted] = [wanted.length || !except.length ? wanted : ["**"], except].map(anyOf);
  return (path) => isWanted(path) && !isExcepted(path);
}
