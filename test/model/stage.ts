/** Components that fail, wait and finish when a history says so, and that record how they were treated. */
import { Writable } from "node:stream";
import { isMade } from "../support/graphs";
import { deferred } from "../support/journal";
import type { Blueprint } from "../support/naive";

const LINES = 3;

/** A class or factory that takes from its cradle what these references, such as `"@A?"`, would inject. */
function destructuring(kind: string, references: string[], make, behaviour) {
  const fields = references.map(
    (text, n) => `"${text.replace(/[@?]/g, "")}": a${n}${text.endsWith("?") ? " = undefined" : ""}`,
  );
  const body = `({ ${fields} }) { return make(timing, [${references.map((_, n) => `a${n}`)}]); }`;
  const source = kind === "class" ? `class { constructor${body} }` : `function ${body}`;
  const target = new Function("make", "timing", `return ${source}`)(
    make,
    kind === "class" ? "sync" : behaviour.make,
  );
  return { [kind]: target, infer: "cradle" };
}

export class Stage {
  /** While it is set, nothing waits or fails, so that a result can be compared with the naive container's. */
  calm = false;
  readonly instances: any[] = [];
  /** The code that is waiting to be told to finish. */
  readonly pending: { finish(): void; instance: any; never: boolean }[] = [];
  readonly faults = new Map<Error, { id: number; phase: string }>();
  readonly wrongs: string[] = [];
  #clock = 0;

  /** Throws or rejects if this is where the component has its fault, and otherwise calls `succeed`. */
  #act(instance, phase: string, timing: string, succeed: () => unknown, end = () => {}) {
    const fails = !this.calm && instance.behaviour.fault === phase;
    const attempt = () => {
      end();
      if (!fails) return succeed();
      const error = new Error(`${phase} ${instance.id} ${this.faults.size}`);
      this.faults.set(error, { id: instance.id, phase });
      throw error;
    };
    if (this.calm || timing === "sync") return attempt();
    const { promise, resolve, reject } = deferred();
    const finish = () => {
      try {
        resolve(attempt());
      } catch (error) {
        reject(error);
      }
    };
    this.pending.push({ finish, instance, never: timing === "never" });
    return timing === "thenable" ? { then: (done, failed) => promise.then(done, failed) } : promise;
  }

  #close(instance) {
    instance.disposals++;
    instance.disposedAt = ++this.#clock;
    const end = () => void (instance.endedAt = ++this.#clock);
    return this.#act(instance, "dispose", instance.behaviour.dispose, () => {}, end);
  }

  /** It has lines still to write, and is closed only through Node's own `Symbol.asyncDispose`. */
  #stream() {
    let written = 0;
    const stream = new Writable({
      write: (_line, _encoding, done) => process.nextTick(() => done(void written++)),
      final: (done) => {
        if (written !== LINES) this.wrongs.push("a stream lost lines");
        (async () => this.#close(stream))().then(() => done(), done);
      },
    });
    for (let line = 0; line < LINES; line++) stream.write("line");
    return stream;
  }

  #make(id: number, behaviour, timing: string, args: unknown[]) {
    const instance: any =
      behaviour.isStream && !this.calm
        ? this.#stream()
        : { [Symbol.asyncDispose]: () => this.#close(instance) };
    Object.assign(instance, { id, args, behaviour, ready: !behaviour.init, disposals: 0 });
    if (heldBy(instance).some(({ ready }) => !ready)) this.wrongs.push(`${id} received something unfinished`);
    return this.#act(instance, "make", timing, () => (this.instances.push(instance), instance));
  }

  definitionOf({ id, kind, dependencies, isCradle, ...wiring }: Blueprint, behaviour): any {
    if (kind === "value") return { ...wiring, value: `value ${id}` };
    if (kind === "alias") return { ...wiring, alias: dependencies[0] };
    const make = (timing, args) => this.#make(id, behaviour, timing, args);
    class Built {
      constructor(...args) {
        return make("sync", args);
      }
    }
    const init = (instance) => this.#act(instance, "init", behaviour.init, () => (instance.ready = true));
    if (isCradle) {
      return {
        ...wiring,
        ...destructuring(kind, dependencies as string[], make, behaviour),
        init: behaviour.init && init,
      };
    }
    const source = kind === "class" ? { class: Built } : { factory: (...args) => make(behaviour.make, args) };
    return { ...wiring, ...source, dependencies, init: behaviour.init && init };
  }

  /** Lets one piece of waiting code finish. Returns whether there was one. */
  finishOne(which: number, evenNever = false): boolean {
    const due = this.pending.filter(({ never }) => evenNever || !never);
    const next = due[which % due.length];
    if (next) this.pending.splice(this.pending.indexOf(next), 1)[0].finish();
    return !!next;
  }
}

/** The instances and functions among an instance's arguments, also inside tags and folders. */
export function partsOf(value): any[] {
  if (isMade(value) || typeof value === "function") return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(partsOf) : [];
}

export const heldBy = ({ args }): any[] => partsOf(args).filter(isMade);
