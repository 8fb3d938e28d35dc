// Each application in fixtures/migrating is run twice: as it is, and with its one container file replaced by the
// recipe. Both must build the same objects, and share the same ones.
import { cpSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { checkout, output, project } from "../support/packed";

const fixtures = join(checkout, "fixtures/migrating");
const COMMAND = "node_modules/wirefold/dist/cli/main.js";
const PEERS = ["awilix", "tsyringe", "inversify", "typedi"] as const;

const extensionOf = (peer: string) => (peer === "awilix" ? "js" : "ts");
const recipeOf = (peer: string) => `${peer}/container.wirefold.${extensionOf(peer)}`;

let dir: string;

beforeAll(async () => {
  dir = project({}, [...PEERS, "reflect-metadata", "typescript", "@types/node"]);
  cpSync(fixtures, dir, { recursive: true });
  // The peers need the metadata that only tsc emits. It also checks the types of the recipes.
  await output(dir, ["node_modules/typescript/bin/tsc"]);
});

/** Some lines that each outline must have, so that two which are equal are not both trivial. */
const EXPECTED = {
  awilix: [
    "SalesReport1 orderService=OrderService1 currentUser=Object8 rows=10",
    "APIClient2 timeout=2000 clock=Clock1",
    expect.stringContaining("audit of Bob flushed, pool ended]"),
  ],
  tsyringe: [
    "Checkout2 orders=Orders3 basket=Basket1 mailer=SmtpMailer2 clock=Object3 discounts=[Bulk2, Member2] coupons=undefined",
    "Pool1 url=postgres://localhost/shop isOpen=false",
    "Basket2 customer=Bob",
  ],
  inversify: [
    "Archive2 store=DiskStore1 cache=MemoryStore2 newUpload=function index=undefined log=Log1",
    "Upload2 checks=[LengthCheck2, TypeCheck2]",
    "DiskStore1 root=/srv/archive history=[mounted, unmounted]",
  ],
  typedi: [
    "Posts1 database=Database1 channels=[Feed1, Newsletter1] site=example.com",
    "Editor2 author=Bob draft=Draft4",
    "Draft4 database=Database1",
  ],
};

test.each(PEERS)("an application gets the same objects from the recipe as from %s", async (peer) => {
  const home = join(dir, extensionOf(peer) === "ts" ? "dist" : "", peer);
  const outline = async () => (await output(home, [join(__dirname, "outline.mjs"), "main.js"])).split("\n");
  const before = await outline();
  renameSync(join(home, "container.wirefold.js"), join(home, "container.js"));

  expect(before).toEqual(expect.arrayContaining(EXPECTED[peer]));
  expect(await outline()).toEqual(before);
  expect(await output(home, [join(dir, COMMAND), "check", "container.js", "--strict"])).toContain(
    "No problems",
  );
});

test("the awilix adapter lets an old test register a mock over a component", async () => {
  const home = join(dir, "mocked");
  cpSync(join(fixtures, "awilix"), home, { recursive: true });
  const script = `import { asValue } from "awilix";
    import container from "./container.wirefold.js";
    const scope = container.register("clock", asValue("stopped")).createScope().register({ job: asValue(1) });
    console.log(container.resolve("apiClient").clock, scope.cradle.clock, scope.hasRegistration("job"));`;

  expect((await output(home, ["--input-type=module", "-e", script])).trim()).toBe("stopped stopped true");
});

test.each(PEERS)("the manual shows the very recipe that is tested for %s", (peer) => {
  const page = readFileSync(join(checkout, "docs/migrating.md"), "utf8");

  expect(page).toContain(readFileSync(join(fixtures, recipeOf(peer)), "utf8"));
});
