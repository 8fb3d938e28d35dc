export const versions = ["18", "19"];

/** Loads the modules afresh, with `react` and `react-dom` at one major version and `wirefold` at one entry. */
export function withReact(version: string, entry: string, ...names: string[]): any[] {
  const suffix = version === "18" ? "18" : "";
  jest.resetModules();
  for (const name of ["react", "react-dom"]) jest.doMock(name, () => jest.requireActual(name + suffix));
  jest.doMock("wirefold", () => require(`../../src/${entry}`), { virtual: true });
  const React = require("react");
  if (!React.version.startsWith(version)) {
    throw new Error(`Wanted React ${version}, but got ${React.version}`);
  }
  return [
    React,
    { ...require("wirefold"), ...require("../../src/integrations/react") },
    ...names.map((name) => require(name.replace("react-dom", `react-dom${suffix}`))),
  ];
}
