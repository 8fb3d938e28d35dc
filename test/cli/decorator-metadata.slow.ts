import { node, project, run } from "../support/packed";
import { installed } from "../runtimes/install";

const command = "node_modules/wirefold/dist/cli/main.js";

/** A project whose columns have their types from metadata. One is an imported type, which has no value to import. */
const entities = (type: string, module: string) => ({
  "package.json": JSON.stringify({ type }),
  "tsconfig.base.json": `{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }`,
  "tsconfig.json": JSON.stringify({
    extends: "./tsconfig.base.json",
    compilerOptions: { module, target: "es2022", outDir: "dist" },
  }),
  "role.ts": `export type Role = "admin" | "guest";`,
  "lib/user.ts": `
    import { Column, Entity, PrimaryColumn } from "typeorm";
    import { Role } from "../role.js";
    @Entity() export class User {
      @PrimaryColumn() id!: number;
      @Column() name!: string;
      @Column() role!: Role;
    }`,
  "lib/columns.ts": `
    import { getMetadataArgsStorage } from "typeorm";
    import { User } from "./user.js";
    export default () => console.log(getMetadataArgsStorage().filterColumns(User).map(({ options }) => options.type.name).join());`,
});

test.each([
  ["Node 20", "commonjs", "commonjs"],
  ["Node 20", "module", "nodenext"],
  ["Node 24", "commonjs", "preserve"],
  ["Node 24", "module", "esnext"],
] as const)(
  "on %s the command loads TypeORM's entities with their metadata: type %s, module %s",
  async (runtime, type, module) => {
    const dir = project(entities(type, module), ["tsx", "typescript", "typeorm"]);

    const { status, stdout, stderr } = await run(installed(runtime), dir, [command, "run", "lib", "Columns"]);

    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "Number,String,String\n", stderr: "" });
  },
);

test("JSX that the project leaves to its bundler is compiled along with the decorators", async () => {
  const files = {
    "tsconfig.json": `{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true, "jsx": "preserve" } }`,
    "lib/view.tsx":
      "const marked = (_: unknown) => {};\n@marked export class View { render() { return <b />; } }",
  };

  const { stdout } = await node(project(files, ["tsx", "typescript"]), [command, "check", "lib"]);

  expect(stdout).toBe("No problems in 1 component.\n");
});

test("a link in a comment is not taken for a decorator that has lost its metadata", async () => {
  const files = {
    ...entities("commonjs", "commonjs"),
    "other/a.ts": "/** {@link B} */ throw new Error('no B');",
  };

  const { stdout } = await node(project(files, ["tsx"]), [command, "check", "other"]);

  expect(stdout).toMatch(/^LOAD_FAILED: .*no B/);
});

test("with no compiler that emits metadata, the command says so once", async () => {
  const dir = project(entities("commonjs", "commonjs"), ["tsx", "typeorm"]);

  const { status, stdout, stderr } = await node(dir, [command, "check", "lib"]);

  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/tsconfig\.json sets emitDecoratorMetadata, which tsx ignores/);
});
