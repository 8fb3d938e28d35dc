import { posix, win32 } from "node:path";
import { absolute, below, child, frameFile, isPathLike } from "../../src/scan/paths";
import { thrown } from "../support/errors";

test.each([
  ["lib", "C:\\app\\lib"],
  ["./lib/db/", "C:\\app\\lib\\db"],
  ["..\\lib", "C:\\lib"],
  ["D:/other/lib", "D:\\other\\lib"],
  ["D://other", "D:\\other"],
  ["\\\\server\\share\\lib", "\\\\server\\share\\lib"],
  ["file:///D:/my%20app/lib/", "D:\\my app\\lib"],
  [new URL("file://server/share/lib"), "\\\\server\\share\\lib"],
])("on Windows the library %s is %s", (given, expected) => {
  expect(absolute(given, "C:\\app", win32)).toBe(expected);
});

test("a file URL without a drive is refused on Windows, and one with a host elsewhere", () => {
  expect(thrown(() => absolute("file:///lib", "C:\\", win32)).code).toBe("INVALID");
  expect(thrown(() => absolute("file://server/lib", "/", posix)).code).toBe("INVALID");
});

test.each([
  ["C:\\lib\\db\\pool.js", "db/pool.js"],
  ["c:/LIB/db/Pool.js", "db/Pool.js"],
  ["C:\\lib\\..dots.js", "..dots.js"],
  ["C:\\lib", ""],
  ["C:\\library\\a.js", undefined],
  ["D:\\lib\\a.js", undefined],
])("on Windows the way from C:\\lib to %s is %s", (file, expected) => {
  expect(below("C:\\lib", file, win32)).toBe(expected);
});

test("a child of the root has one separator", () => {
  expect([child("C:\\", "a", win32), child("C:\\a", "b", win32), child("/", "a", posix)]).toEqual([
    "C:\\a",
    "C:\\a\\b",
    "/a",
  ]);
});

test("on Windows a specifier with a drive or a backslash is a path", () => {
  const specifiers = [".\\a", "..", "C:\\a", "C:/a", "file:///C:/a", "express", "@a/b", ".bin"];

  expect(specifiers.filter((specifier) => !isPathLike(specifier, win32))).toEqual([
    "express",
    "@a/b",
    ".bin",
  ]);
});

test.each([
  ["file:///C:/my%20app/main.mjs?v=1", "C:\\my app\\main.mjs"],
  ["C:/app/main.ts", "C:\\app\\main.ts"],
  ["node:internal/modules/cjs/loader", undefined],
  [null, undefined],
])("on Windows the stack frame %s is the file %s", (name, expected) => {
  expect(frameFile(name, win32)).toBe(expected);
});
