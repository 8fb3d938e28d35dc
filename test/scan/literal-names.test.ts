import Container from "../../src";
import { library } from "../support/library";

const folders = (...names: string[]) =>
  library(Object.fromEntries(names.map((name) => [`${name}/a.js`, "module.exports = class A {}"])));
const left = (di: Container) => di.keys().map((key) => String(key).replace(/\/A$/, ""));

describe.each([{ lazy: false }, { lazy: true }])(
  "a glob that is the name of a folder means that folder: %j",
  (options) => {
    test.each([
      ["(admin)", "(admin)", "admin"],
      ["[id]", "[id]", "i"],
      ["[...slug]/", "[...slug]", "s"],
      ["old (copy)", "old (copy)", "old copy"],
      ["{a,b}", "{a,b}", "a"],
      ["app/(admin)/**", "app/(admin)", "app/admin"],
      ["**/[id]", "app/users/[id]", "app/d"],
      ["*/[id]/*.{js,ts}", "users/[id]", "users/i"],
      ["(shop)/[[...path]]", "(shop)/[[...path]]", "shop/p"],
    ])("%s", (glob, named, other) => {
      const dir = folders(named, other);

      expect(left(new Container(dir, { ...options, ignore: glob }))).toEqual([other]);
      expect(left(new Container({ dir, include: glob }, options))).toEqual([named]);
      expect(left(new Container(dir, { ...options, include: ["**", `!${glob}`] }))).toEqual([other]);
      const groups = { named: { match: glob, suffix: "!" } };
      expect(new Container(dir, { ...options, groups }).keys().sort()).toEqual(
        [`${named}/A!`, `${other}/A`].sort(),
      );
    });
  },
);

test.each([
  ["(a|b)", ["c"]],
  ["[ab]", ["c"]],
  ["{a,b}", ["c"]],
  ["(a)", ["b", "c"]],
])("where no folder has that name, %s is a pattern", (ignore, expected) => {
  expect(left(new Container(folders("a", "b", "c"), { ignore }))).toEqual(expected);
});
