// The container knows which scopes and builds are still open, in whatever order the others have ended.
import Container from "../../src";

const orders = ["", "a", "b", "c", "ab", "ba", "bc", "cb", "ac", "ca", "abc", "bac", "cba"];
const others = (ended: string) => [..."abcd"].filter((name) => !ended.includes(name));

test.each(orders)(
  "after scopes '%s' of a, b and c have ended, the container disposes the rest",
  async (ended) => {
    const closed: string[] = [];
    const di = new Container().register("Unit", {
      factory: (name) => ({ name }),
      dependencies: ["@name"],
      lifetime: "scoped",
      dispose: ({ name }) => void closed.push(name),
    });
    const open = (name) => {
      const scope = di.scope({ name });
      scope.create("Unit");
      return scope;
    };
    const scopes = { a: open("a"), b: open("b"), c: open("c") };
    for (const name of ended) await scopes[name].dispose();
    open("d");

    await di.dispose();

    expect(closed).toEqual([...ended, ...others(ended)]);
  },
);

test.each(orders)(
  "after builds '%s' of a, b and c have ended, a time limit names the rest",
  async (ended) => {
    const finish = {};
    const di = new Container();
    for (const name of "abcd") di.register(`job-${name}`, () => new Promise((end) => (finish[name] = end)));
    const begin = (name) => di.createAsync(`job-${name}`).catch(() => {});
    const builds = { a: begin("a"), b: begin("b"), c: begin("c") };
    for (const name of ended) {
      finish[name]();
      await builds[name];
    }
    void begin("d");

    const { message } = await di.dispose({ timeout: 1 }).catch((error) => error);

    expect([...new Set(message.match(/(?<=job-)./g))]).toEqual(others(ended));
  },
);
