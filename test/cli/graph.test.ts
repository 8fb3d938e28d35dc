import { readFileSync } from "node:fs";
import { join } from "node:path";
import { project } from "../support/packed";
import { classFile, wirefold } from "./command";

const ODD = 'a"]; <script>&amp;\\N`%%\n\x1b[2J';

let dir: string;
beforeAll(() => {
  dir = project({
    "wirefold.config.json": `{ "libraries": "lib", "parameters": { "db.url": "s3cret" }, "scopeValues": ["request"] }`,
    "lib/db/pool.js": classFile("Pool", { singleton: true, dependencies: ["$db.url"] }),
    "lib/orders/receipt.js": classFile("Receipt", { dependencies: ["@db/Pool", "@Gone"] }),
    "lib/orders/checkout.js": classFile("Checkout", {
      lifetime: "scoped",
      dependencies: ["./Receipt", { lazy: "@db/Pool" }, "@request"],
    }),
    "lib/tree.js": classFile("Tree", { dependencies: ["Tree"] }),
    "odd.json": JSON.stringify({ components: { [`${ODD}/${ODD}`]: { value: 1 } } }),
  });
});

test.concurrent("the tree opens each component once, and marks problems", async () => {
  expect(await wirefold(dir, "graph")).toEqual({
    status: 0,
    stderr: "The wiring has 1 problem. Run wirefold check to see it.\n",
    stdout: expect.stringMatching(
      new RegExp(String.raw`^orders/Checkout \(scoped\)
├─ orders/Receipt
│  ├─ ✖ NOT_FOUND: Nothing is called "Gone"\..*
│  └─ @db/Pool \(singleton\)
│     └─ \$db\.url
├─ @db/Pool \(lazy, singleton, see above\)
└─ @request \(scope value\)
Tree
└─ Tree \(see above\)
$`),
    ),
  });
});

test.concurrent("--from keeps what a folder needs, and the JSON holds no parameter's value", async () => {
  expect(JSON.parse((await wirefold(dir, "graph --format json --from db")).stdout)).toEqual({
    components: [
      {
        key: "db/Pool",
        kind: "class",
        lifetime: "singleton",
        tags: [],
        file: "lib/db/pool.js",
        dependencies: [{ to: "parameter", key: "db.url", lazy: false }],
      },
    ],
    skipped: [],
    problems: [],
  });
});

test.concurrent("--from suggests the nearest key", async () => {
  expect(await wirefold(dir, "graph --from db/Pol")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Did you mean "db/Pool"?`),
  });
});

test.concurrent("mermaid has folders, lifetimes, kinds of line and problems", async () => {
  const { stdout } = await wirefold(dir, "graph --format mermaid --from orders/checkout");

  expect(stdout.replace(/ {2}classDef.*\n/g, "")).toBe(`flowchart LR
  subgraph f0["db"]
    c0["Pool"]:::singleton
  end
  subgraph f1["orders"]
    c1["Checkout"]:::scoped
    c2["Receipt"]:::transient
  end
  v0(["#36;db#46;url"])
  v1(["#64;request"])
  c0 --> v0
  c1 -->|new| c2
  c1 -.-> c0
  c1 --> v1
  c2 --> c0
  style c2 stroke:#dc2626,stroke-width:3px
`);
});

test.concurrent("dot has the same, and goes to --out", async () => {
  await wirefold(dir, "graph --format dot --out out/graph.dot");
  const lines = readFileSync(join(dir, "out/graph.dot"), "utf8").split(/\n */);

  expect(lines).toEqual(
    expect.arrayContaining([
      "subgraph cluster_1 {",
      'label="orders";',
      'c0 [label="Pool", fillcolor="#dbeafe", color="#2563eb"];',
      'c2 [label="Receipt", fillcolor="#f1f5f9", color="#dc2626", penwidth=3];',
      "c1 -> c2 [arrowhead=empty];",
      "c1 -> c0 [style=dashed];",
    ]),
  );
});

test.concurrent.each([
  ["tree", String.raw`a"]; <script>&amp;\N${"`"}%%\u000a\u001b[2J`],
  ["mermaid", '"a#34;#93;#59; #60;script#62;#38;amp#59;#92;N#96;#37;#37;#92;u000a#92;u001b#91;2J"'],
  ["dot", String.raw`"a\"]; <script>&amp;amp;\\N${"`"}%%\\u000a\\u001b[2J"`],
  ["html", String.raw`a\"]; \u003cscript>&amp;\\N${"`"}%%\n\u001b[2J`],
])("any key stays text in %s", async (format, escaped) => {
  const { stdout } = await wirefold(dir, `graph odd.json --format ${format}`);

  expect(stdout).toContain(escaped);
  expect(stdout).not.toContain("\x1b");
});
