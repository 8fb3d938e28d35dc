// Components that write down what happens to them, and that finish only when a test says so.
//
//   const { log, part, slow, finish } = journal();
//   const di = container({ Db: slow("Db"), App: part("App", "@Db") });
//   const app = di.createAsync("App");
//   await finish("Db"); // log: new Db, ready Db, new App
import Container from "../../src";

export function container(components, options = {}): any {
  return new Container([], { components, ...options });
}

/** Resolves once every promise that can settle has done so. */
export function idle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function deferred() {
  let resolve!: (value?: unknown) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<any>((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}

/** How far a promise gets with no further help. */
export function stateOf(promise: Promise<unknown>): Promise<string> {
  const settled = Promise.allSettled([promise]).then(([{ status }]) => status);
  return Promise.race([settled, idle().then(() => "pending")]);
}

/** The lines that the container has added to an error's stack. */
export function notes(error: Error): string[] {
  return error.stack!.match(/(?<=^ {4})(while|and then) .*/gm) ?? [];
}

export function journal() {
  const log: string[] = [];
  const waiting: [string, ReturnType<typeof deferred>][] = [];

  /** A promise that `finish(name)` or `fail(name, error)` settles. */
  const wait = (name: string) => waiting[waiting.push([name, deferred()]) - 1][1].promise;

  async function take(name: string) {
    await idle();
    const place = waiting.findIndex(([waiter]) => waiter === name);
    if (place < 0) throw new Error(`${name} is not waiting`);
    return waiting.splice(place, 1)[0][1];
  }

  /** A singleton with a disposer. */
  function part(name: string, ...dependencies: unknown[]): any {
    class Part {
      name = name;
      ready = false;
      args;
      constructor(...args) {
        this.args = args;
        log.push(`new ${name}`);
      }
      open() {
        return wait(name).then(() => {
          this.ready = true;
          log.push(`ready ${name}`);
        });
      }
      close() {
        log.push(`dispose ${name}`);
      }
      drain() {
        log.push(`dispose ${name}`);
        return wait(`dispose ${name}`);
      }
      jam() {
        log.push(`dispose ${name}`);
        throw new Error(`${name} is stuck`);
      }
    }
    return { class: Part, dependencies, lifetime: "singleton", dispose: "close" };
  }

  return {
    log,
    wait,
    part,
    /** A singleton whose `init` waits. */
    slow: (name: string, ...dependencies: unknown[]) => ({ ...part(name, ...dependencies), init: "open" }),
    async finish(name: string, value?: unknown) {
      (await take(name)).resolve(value);
      await idle();
    },
    async fail(name: string, error: unknown) {
      (await take(name)).reject(error);
      await idle();
    },
    /** The names of those disposed so far, in order. */
    disposed: () => log.filter((line) => line.startsWith("dispose ")).map((line) => line.slice(8)),
  };
}

export const scoped = (definition) => ({ ...definition, lifetime: "scoped" });
export const transient = (definition) => ({ ...definition, lifetime: "transient" });

/** A singleton whose constructor throws. */
export function broken(error: unknown, ...dependencies: unknown[]): any {
  class Broken {
    constructor() {
      throw error;
    }
  }
  return { class: Broken, dependencies, lifetime: "singleton" };
}
