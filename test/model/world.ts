/** Real containers beside their naive twins. Each method is one kind of step in a history. */
import Container from "../../src";
import { thrown } from "../support/errors";
import { picture } from "../support/graphs";
import { idle } from "../support/journal";
import { lifetimeOf, Naive } from "../support/naive";
import { partsOf, Stage } from "./stage";

type User = "Ann" | "Bob";

interface Side {
  readonly di: any;
  readonly naive: Naive;
  /** Ann's scope, and Bob's inside it. */
  scopes: Record<User, any>;
  isDisposed?: boolean;
}

export const LISTENER_ERROR = new Error("listener");

/** A listener hears of a change once it is whole, so its error is no refusal. */
function refusalOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error !== LISTENER_ERROR) return (error as { code?: string }).code ?? error;
  }
}

const scopesIn = (di, Ann = di.scope({ user: "Ann" })) => ({ Ann, Bob: Ann.scope({ user: "Bob" }) });

const sideOf = (di, naive: Naive): Side => ({ di, naive, scopes: scopesIn(di) });

export class World {
  readonly stage = new Stage();
  readonly outcomes: any[] = [];
  /** By blueprint, every lifetime that it has had: an override keeps that of what it replaces. */
  readonly lifetimes = new Map<number, Set<string>>();
  hasSharedAlias = false;
  /** A failed start disposes its singletons, though another container, or the caller, may have got one meanwhile. */
  overlapsStart = false;
  readonly #guest: Side;
  readonly #outers: Side[];
  readonly #restores: [Side, () => void, () => void][] = [];
  /** Singletons that were handed out, and that nothing since was allowed to drop. */
  readonly #singletons = new Map<unknown, unknown>();
  /** Getters and constructors from before, with the container and key that each must go on meaning. */
  readonly #kept: { side: Side; key: string; call: () => unknown }[] = [];
  #ids = 0;
  #starts = 0;
  #hasBuilt = false;

  constructor(compile: boolean) {
    const open = () => sideOf(new Container([], { scopeValues: ["user"], compile }), new Naive());
    this.#guest = open();
    this.#outers = [open()];
  }

  get #sides() {
    return [...this.#outers, this.#guest];
  }

  async take(step) {
    const side = { guest: this.#guest, host: this.#outers[0], fork: this.#outers.at(-1)! }[
      step.side as string
    ]!;
    if (!side.isDisposed) await this[step.does](side, step);
    for (const entry of this.#sides.flatMap(({ naive }) => [...naive.entries().values()])) {
      this.lifetimes.set(
        entry.id,
        (this.lifetimes.get(entry.id) ?? new Set<string>()).add(lifetimeOf(entry)),
      );
      this.hasSharedAlias ||= entry.kind === "alias" && lifetimeOf(entry) !== "transient";
    }
    if (step.ticks === null) await idle();
    else for (let tick = 0; tick < step.ticks; tick++) await undefined;
  }

  // Changes

  /** The naive container builds nothing, and so cannot know when a singleton stands in the way of an addition. */
  #add(refusal: string | undefined, real: () => unknown, naive: () => unknown) {
    const code = refusalOf(real);
    expect(refusal || !this.#hasBuilt ? [refusal] : [undefined, "IN_USE"]).toContain(code);
    if (!code) naive();
  }

  #change(refusal: string | undefined, real: () => unknown, naive: () => unknown) {
    expect(refusalOf(real)).toBe(refusal);
    if (refusal) return;
    naive();
    this.#singletons.clear();
  }

  register({ di, naive }: Side, { key, blueprint, behaviour }) {
    const given = { ...blueprint, id: ++this.#ids };
    const real = () => di.register(key, this.stage.definitionOf(given, behaviour));
    this.#add(naive.refusesToRegister(key), real, () => naive.register(key, given));
  }

  decorate({ di, naive }: Side, { key, behaviour }) {
    const name = `Around${key.replaceAll("/", "")}`;
    const given = { id: ++this.#ids, kind: "class" as const, decorates: key, dependencies: [`@${key}`] };
    const real = () => di.register(name, this.stage.definitionOf(given, behaviour));
    this.#add(naive.refusesToDecorate(key, name), real, () => naive.register(name, given));
  }

  include({ di, naive }: Side) {
    const guest = this.#guest;
    if (naive.guest || naive === guest.naive) return;
    this.#add(
      undefined,
      () => di.include(guest.di, { as: "lib" }),
      () => naive.include(guest.naive),
    );
  }

  override(side: Side, { key, blueprint, behaviour }) {
    const given = { ...blueprint, id: ++this.#ids };
    // What an included component's replacement keeps depends on when the guest last changed it.
    if (key.startsWith("lib/")) {
      Object.assign(given, { lifetime: given.lifetime ?? "transient", tags: given.tags ?? [] });
    }
    let handle;
    this.#change(
      side.naive.refusesToOverride(key),
      () => (handle = side.di.override(key, this.stage.definitionOf(given, behaviour))),
      () => {
        const restore = side.naive.override(key, given);
        if (handle) this.#restores.push([side, handle.restore, restore]);
      },
    );
  }

  restore(_: Side, { which }) {
    const [side, real, naive] = this.#restores.at(-1 - which) ?? [];
    if (side && !side.isDisposed) this.#change(undefined, real!, naive!);
  }

  remove({ di, naive }: Side, { key }) {
    this.#change(
      naive.refusesToRemove(key),
      () => di.remove(key),
      () => naive.remove(key),
    );
  }

  set({ di, naive }: Side, { key, value }) {
    this.#change(
      undefined,
      () => di.parameters.set(key, value),
      () => naive.parameters.set(key, value),
    );
  }

  delete({ di, naive }: Side, { key }) {
    this.#change(
      undefined,
      () => di.parameters.delete(key),
      () => naive.parameters.delete(key),
    );
  }

  fork({ di, naive }: Side) {
    if (naive !== this.#guest.naive) this.#outers.push(sideOf(di.fork(), naive.fork()));
  }

  readonly #throwUnlessCalm = () => {
    if (!this.stage.calm) throw LISTENER_ERROR;
  };

  throwOn({ di }: Side, { event }) {
    di.once(event, this.#throwUnlessCalm);
  }

  watch({ di }: Side, { key }) {
    di.watch(key, this.#throwUnlessCalm);
  }

  // Requests, which are judged at the end

  #record(call: string, action: () => unknown) {
    const outcome: any = { call, state: "pending" };
    this.outcomes.push(outcome);
    return (async () => action())().then(
      (value: any) => Object.assign(outcome, { state: "fulfilled", wasUnfinished: value?.ready === false }),
      (error) => Object.assign(outcome, { state: "rejected", error }),
    );
  }

  #request(call: string, action: () => unknown) {
    this.#hasBuilt = true;
    this.overlapsStart ||= this.#starts > 0;
    return this.#record(call, action);
  }

  create({ di, scopes }: Side, { key, inScope }) {
    void this.#request("create", () => (scopes[inScope] ?? di).create(key));
  }

  createAsync({ di, scopes }: Side, { key, inScope }) {
    void this.#request("createAsync", () => (scopes[inScope] ?? di).createAsync(key));
  }

  injectBadly({ di }: Side, { key }) {
    void this.#request("inject", () => di.inject([`@${key}`, "@Typo"]));
  }

  callBack(_: Side, { which }) {
    const calls = this.stage.instances
      .flatMap(({ args }) => partsOf(args))
      .filter((part) => typeof part === "function");
    if (calls.length) void this.#request("callBack", calls[which % calls.length]);
  }

  complete(_: Side, { which }) {
    this.stage.finishOne(which);
  }

  start({ di }: Side, { timeout }) {
    void this.#request("start", () => di.start({ timeout })).then(({ error }) => {
      this.#starts--;
      if (error) this.#singletons.clear();
    });
    this.#starts++;
  }

  /** Whatever is still waiting may now be given up on. */
  async passTime() {
    await idle();
    for (const { instance } of this.stage.pending) instance.isOverdue = true;
    jest.advanceTimersByTime(100);
  }

  disposeScope(side: Side, { timeout }) {
    void this.#record("disposeScope", () => side.scopes.Ann.dispose({ timeout }));
    side.scopes = scopesIn(side.di);
  }

  disposeChild(side: Side, { timeout }) {
    void this.#record("disposeScope", () => side.scopes.Bob.dispose({ timeout }));
    side.scopes = scopesIn(side.di, side.scopes.Ann);
  }

  /** The guest is disposed last, as the manual asks. */
  async dispose(side: Side, { timeout }) {
    if (side === this.#guest && this.#outers.some(({ isDisposed }) => !isDisposed)) return;
    if (side === this.#guest) await this.#drain();
    side.isDisposed = true;
    void this.#record("dispose", () => side.di.dispose({ timeout: timeout ?? 1000 }));
    // Until its disposal is over, it still has a say in the guest's changes.
    if (side.naive.guest) await this.#drain();
    side.naive.dispose();
  }

  // Comparing with the naive container

  async #finishAll() {
    do await idle();
    while (this.stage.finishOne(this.#ids));
  }

  /** Lets time pass until every disposal is over. */
  async #drain() {
    const isBusy = () => this.outcomes.some(({ call, state }) => call === "dispose" && state === "pending");
    for (let rounds = 0; rounds < 1000 && (await this.#finishAll(), isBusy()); rounds++) {
      await this.passTime();
    }
  }

  /** Runs `action` with nothing under way, and nothing waiting or failing. A build that never ends rules that out. */
  async #calmly(action: () => void) {
    await this.#finishAll();
    if (this.stage.pending.length) return;
    this.#hasBuilt = this.stage.calm = true;
    action();
    this.stage.calm = false;
    await idle();
  }

  /** Whether `ask` should work. If it should not, it fails as the naive container says. */
  #works({ naive }: Side, key: string, inScope: boolean, ask: () => unknown) {
    const problems = naive.problems(key, inScope, true);
    if (naive.problems(key, inScope, false).length) expect(problems).toContain(thrown(ask).code);
    // A singleton that is built already is not planned again for the sake of its lazy references.
    else if (problems.length) expect([undefined, ...problems]).toContain(refusalOf(ask));
    return !problems.length;
  }

  #compare(side: Side, key: string, user: User | undefined, hot = false) {
    const { di, naive, scopes } = side;
    const scope = user && scopes[user];
    const ask = () => (scope ?? di).create(key);
    if (!this.#works(side, key, !!scope, ask)) return;
    for (let count = hot ? 102 : 2; count--;) ask();
    const made = ask();
    const actual = scope ? scope.run(() => picture(made)) : picture(made);
    expect(actual).toBe(picture(naive.create(key, user)));
    // A failed start of the guest's disposes singletons that those who include it may hold.
    if (!this.overlapsStart) expect(made?.disposals ?? 0).toBe(0);
    const entry = naive.entries().get(key)!;
    if (user === "Bob" && lifetimeOf(entry) === "scoped" && entry.kind !== "alias") {
      const isShared = scopesIn(di, scopes.Ann).Bob.create(key) === scopes.Ann.create(key);
      expect(isShared).toBe(!naive.dependsOnUser(key));
    }
    if (this.#singletons.has(entry)) expect(made).toBe(this.#singletons.get(entry));
    if (lifetimeOf(entry) === "singleton") this.#singletons.set(entry, made);
  }

  #compareKept() {
    for (const { side, key, call } of this.#kept) {
      if (side.isDisposed) expect(thrown(call).code).toBe("DISPOSED");
      else if (this.#works(side, key, false, call)) {
        expect(picture(call())).toBe(picture(side.naive.create(key)));
      }
    }
  }

  compare(side: Side, { key, inScope, hot }) {
    return this.#calmly(() => {
      this.#compare(side, key, inScope, hot);
      this.#compareKept();
    });
  }

  keep(side: Side, { key }) {
    return this.#calmly(() => {
      const entry = side.naive.entries().get(key);
      if (!entry || side.naive.problems(key, false, true).length) return;
      const [getter, constructor] = side.di.inject([{ lazy: `@${key}` }, key]);
      this.#kept.push({ side, key, call: getter });
      if (entry.kind === "value" || entry.kind === "alias") return;
      // An included component's constructor stays with the container that it comes from.
      const home =
        entry.home === side.naive ? { side, key } : { side: this.#guest, key: key.slice("lib/".length) };
      this.#kept.push({ ...home, call: constructor });
    });
  }

  /** Compares everything, disposes everything, and then lets the stragglers arrive. */
  async end() {
    await this.#calmly(() => {
      for (const side of this.#sides.filter(({ isDisposed }) => !isDisposed)) {
        const keys = [...side.naive.entries().keys()];
        expect(side.di.keys()).toEqual(keys);
        for (const key of keys) {
          for (const user of ["Bob", "Ann", undefined] as const) this.#compare(side, key, user);
        }
      }
      this.#compareKept();
    });
    for (const side of this.#sides) if (!side.isDisposed) await this.dispose(side, { timeout: 100 });
    await this.#drain();
    for (const outcome of this.outcomes) outcome.hung = outcome.state === "pending";
    do await idle();
    while (this.stage.finishOne(0, true));
    await this.#calmly(() => this.#compareKept());
  }
}
