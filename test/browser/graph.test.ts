import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { classFile, wirefold } from "../cli/command";
import { project } from "../support/packed";
import { visit } from "./chromium";

async function pageOf(files: Record<string, string>, target = "lib") {
  const dir = project(files);
  expect(await wirefold(dir, `graph ${target} --format html --out graph.html`)).toMatchObject({ status: 0 });
  const url = pathToFileURL(join(dir, "graph.html")).href;
  const { page, ...seen } = await visit(url, { viewport: { width: 1280, height: 800 } });
  return {
    url,
    page,
    ...seen,
    box: (key: string) => page.locator(`.component[data-key="${key}"]`),
    rows: (section: string) => page.locator(`#${section} .row span`).allTextContents(),
  };
}

const SHOP = {
  "lib/db/pool.js": classFile("Pool", { singleton: true }),
  "lib/orders/receipt.js": classFile("Receipt", { dependencies: ["@db/Pool"], tags: ["paper"] }),
  "lib/orders/checkout.js": classFile("Checkout", {
    lifetime: "scoped",
    dependencies: ["./Receipt", "@Gone"],
  }),
};

test("the page needs no network, and shows folders, lifetimes and problems", async () => {
  const { page, box, url, requests, problems } = await pageOf(SHOP);
  const fills = await page.$$eval(".component rect", (all) => all.map((rect) => getComputedStyle(rect).fill));

  expect(await page.locator("#headings text").allTextContents()).toEqual(["db/", "orders/"]);
  expect(new Set(fills).size).toBe(3);
  expect(await page.locator(".edge").count()).toBe(2);
  expect(await page.locator(".component.broken").getAttribute("data-key")).toBe("orders/Checkout");

  await page.click("#problems .problem");
  expect(await box("orders/Checkout").getAttribute("class")).toContain("selected");
  expect(await page.textContent("#panel .problem")).toContain(`Nothing is called "Gone"`);
  expect({ requests, problems }).toEqual({ requests: [url], problems: [] });
});

test("a click shows what a component needs and what needs it, and a search finds tags too", async () => {
  const { page, box, rows } = await pageOf(SHOP);

  await box("orders/Receipt").click();
  expect([await rows("needs"), await rows("needed")]).toEqual([["db/Pool"], ["orders/Checkout"]]);

  await page.click("#needs .row");
  expect([await rows("needs"), await rows("needed")]).toEqual([[], ["orders/Receipt"]]);

  await page.fill("#search", "#paper");
  expect(await rows("found")).toEqual(["orders/Receipt"]);

  await page.keyboard.press("Escape");
  expect(await rows("found")).toHaveLength(3);
});

test("dragging moves the picture, and selects nothing", async () => {
  const { page, box } = await pageOf(SHOP);
  const { x, y } = (await box("db/Pool").boundingBox())!;

  await page.mouse.move(x + 5, y + 5);
  await page.mouse.down();
  await page.mouse.move(x - 95, y + 55);
  await page.mouse.up();

  expect(await box("db/Pool").boundingBox()).toMatchObject({
    x: expect.closeTo(x - 100, -1),
    y: expect.closeTo(y + 50, -1),
  });
  expect(await page.locator(".selected").count()).toBe(0);
});

test("any key stays text", async () => {
  const key = `</script><!-- head --><img src=x onerror="throw 1">$&`;
  const config = JSON.stringify({ components: { [key]: { alias: `${key}-gone` } } });
  const { page, rows, problems } = await pageOf({ "odd.json": config }, "odd.json");

  expect(await rows("found")).toEqual([key]);
  await page.click(".component");
  expect(await page.textContent("h2")).toBe(key);
  expect([await page.locator("img").count(), problems]).toEqual([0, []]);
});

test("an empty library has a page too, which says that it is empty", async () => {
  const { page, problems } = await pageOf({ "lib/helper.js": "" });

  expect([await page.textContent("#summary"), problems]).toEqual(["0 components, 1 problem", []]);
  expect(await page.innerText("body")).toContain("The target has no components.");
});

test("500 components fit the window, and a search brings one to a size that can be read", async () => {
  const keyOf = (number: number) => `area${Math.floor(number / 20)}/Part${number}`;
  const files = Array.from({ length: 500 }, (_, number) => {
    const dependencies = [1, 7, 45]
      .filter((step) => number + step < 500)
      .map((step) => `@${keyOf(number + step)}`);
    return [`lib/${keyOf(number)}.js`, classFile(`Part${number}`, { dependencies })];
  });
  const { page, box, rows, problems } = await pageOf(Object.fromEntries(files));
  const canvas = (await page.locator("#canvas").boundingBox())!;
  const isInView = ({ x, y, width, height }: any) =>
    x >= 0 && y >= 0 && x + width <= canvas.width && y + height <= canvas.height;

  expect(await page.locator(".component").count()).toBe(500);
  expect(isInView(await page.locator("#components").boundingBox())).toBe(true);

  await page.fill("#search", "part25");
  await page.press("#search", "Enter");
  const found = (await box(keyOf(25)).boundingBox())!;
  expect([isInView(found), found.height >= 18]).toEqual([true, true]);
  expect(await rows("needs")).toEqual([26, 32, 70].map(keyOf));
  expect((await rows("needed")).sort()).toEqual([18, 24].map(keyOf));
  expect(problems).toEqual([]);
});
