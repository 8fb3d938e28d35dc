// Shows, without a clock, how a key is built: what code is generated, and which calls lead to a constructor.
import { Holder } from "./wiring";

/** Calls `action` often enough to make a key hot. Gives the last result. */
export function heat<T>(action: () => T): T {
  for (let count = 0; count < 110; count++) action();
  return action();
}

/** The functions that are generated during `action`. `generate` stands in for the runtime's `Function`. */
export function generated(action: () => unknown, generate: (...parts: string[]) => any = Function) {
  const functions: { source: string; constants: unknown[] }[] = [];
  const spy = jest.spyOn(globalThis, "Function").mockImplementation(((...parts: string[]) => {
    const entry = { source: parts.at(-1)!, constants: [] as unknown[] };
    functions.push(entry);
    const make = generate(...parts);
    return (constants) => make((entry.constants = constants));
  }) as any);
  try {
    action();
  } finally {
    spy.mockRestore();
  }
  return functions;
}

let routes: string[] | undefined;

/** Notes the calls between the test and `callee`, while `routesOf` is looking. */
function note(callee) {
  if (!routes) return;
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_, sites) => sites, stackTraceLimit: 100 });
  const trace = { stack: [] as NodeJS.CallSite[] };
  Error.captureStackTrace(trace, callee);
  const sites = trace.stack;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  const end = sites.findIndex((site) => site.getFileName()?.includes(".test."));
  const calls = sites.slice(0, end).map((site) => (site.isEval() ? "generated" : "call"));
  routes.push(calls.reverse().join(" "));
}

export class Probe extends Holder {
  constructor(...args) {
    super(...args);
    note(Probe);
  }

  close() {}
}

export const probe = () => note(probe);

/** For each `Probe` and `probe` that `action` builds, the stack that led to it, such as `"call generated"`. */
export function routesOf(action: () => unknown): string[] {
  const found = (routes = []);
  try {
    action();
  } finally {
    routes = undefined;
  }
  return found;
}

export function hotRoutes(action: () => unknown): string[] {
  heat(action);
  return routesOf(action);
}
