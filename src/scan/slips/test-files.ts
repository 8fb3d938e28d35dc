/** Finds tests and stories under names that the scan does not leave out by itself, since a program may rely on them. */
import type { WiringError } from "../../registry/errors/errors.js";
import { groupBy, listOf } from "../../registry/values.js";
import type { Context } from "./context.js";
import { loadedFiles } from "./files.js";
import * as say from "./messages.js";

const FOLDER = /(?:^|\/)(tests?|e2e|cypress|__(?:test|specs?|fixtures?|stories)__)\//;
/** Only after a dot: `blood-test.js` and `api-spec.js` may well be components. */
const ENDING =
  /\.(?:[a-z\d]+[-_](?:spec|test)|e2e|cy|stories|bench|tests|specs|test-d)(?=\.[^./]+$)|_test(?=\.[^./]+$)/;

/** The glob that would leave out this file and its like, if it looks like a test. */
function globFor(path: string): string | undefined {
  const folder = FOLDER.exec(path)?.[1];
  const ending = ENDING.exec(path)?.[0];
  return folder ? `**/${folder}/**` : ending && `**/*${ending}.*`;
}

/** One warning for each glob, and not one for each of a hundred tests. */
export function testFiles(context: Context): WiringError[] {
  const files = loadedFiles(context, "test-file", (path) => !!globFor(path));
  const { include, libraries } = context.inspection.registry.settings;
  const included = [
    include,
    ...libraries.map((library) => ("include" in library ? library.include : [])),
  ].flatMap(listOf<string>);
  return [...groupBy(files, ({ path }) => globFor(path)!)].flatMap(([glob, [first, ...others]]) => {
    // Whoever includes `**/*.stories.tsx` by name wants them.
    const word = glob.replace(/^[*/]+|\W+$/g, "");
    const isAskedFor = included.some((one) => !one.startsWith("!") && one.includes(word));
    return isAskedFor ? [] : say.testFile(glob, others.length, first);
  });
}
