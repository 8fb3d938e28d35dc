import { basename } from "node:path";
import Container from "../../src/index";
import { library } from "../support/library";

/** What stands for the code of each file. A table of types then waits for no compiler, and may use any syntax. */
const standIns = {
  user: class User {
    got: unknown[];
    constructor(...got: unknown[]) {
      this.got = got;
    }
  },
  made: Object.assign(() => "made", { dependencies: [] }),
  value: { is: "value" },
  heir: class Heir {
    static dependencies = [];
  },
};

/**
 * A container over files whose types are read, but which never run. Only `user`, `made`, `value` and `heir` hold a
 * component, as their default export: a class that keeps its arguments, a factory, a value and another class.
 */
export function openUnrun(files: Record<string, string>, options: Record<string, any> = {}) {
  const load = (file: string) => {
    const standIn = standIns[basename(file).split(".")[0]];
    return { __esModule: true, ...(standIn && { default: standIn }) };
  };
  const defaults = { infer: "types", ...options.defaults };
  return new Container(library(files), { ...options, defaults, import: load });
}

/** The file of a class `User` with these parameters. */
export function taking(parameters: string, head = "", typeParameters = ""): Record<string, string> {
  return {
    "user.ts": `${head}\nexport default class User${typeParameters} { constructor(${parameters}) {} }`,
  };
}

/** Whether the first parameter of `User` is "given" a component or "nothing", or else why it is refused. */
export function outcomeOf(di): string {
  try {
    return [di.create("User").got[0] ?? []].flat().length ? "given" : "nothing";
  } catch (error) {
    return (error as Error).message;
  }
}
