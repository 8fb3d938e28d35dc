import fc from "fast-check";
import type { Box } from "../../src/cli/graph/boxes";
import { layOut } from "../../src/cli/graph/layout";
import type { Item } from "../../src/cli/report";

const overlap = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

const graphs = (minLength: number, maxLength: number) =>
  fc
    .array(fc.tuple(fc.constantFrom("", "a/", "a/b/", "c/d/"), fc.array(fc.nat(), { maxLength: 3 })), {
      minLength,
      maxLength,
    })
    .map((rows) => {
      const keys = rows.map(([folder], position) => `${folder}K${position}`);
      return rows.map(([, needs], position) => ({
        key: keys[position],
        dependencies: needs.map((need) => ({ to: "instance", key: keys[need % keys.length], lazy: false })),
      })) as Item[];
    });

test.each([
  [0, 10, 20],
  [70, 90, 2],
])(
  "with %i to %i components, cycles included, boxes lie apart and in their folders",
  (least, most, numRuns) => {
    fc.assert(
      fc.property(graphs(least, most), (components) => {
        const { boxes, folders, lineOf } = layOut(components);
        const all = [...boxes.values()];

        expect(all.filter((box) => all.some((other) => other !== box && overlap(box, other)))).toEqual([]);
        for (const component of components) {
          const around = folders.filter((folder) => overlap(folder, boxes.get(component)!));
          expect(around.map(({ label }) => label)).toEqual(component.key.split("/").slice(0, -1));
          for (const { key } of component.dependencies) {
            expect(
              lineOf(
                component,
                components.find((other) => other.key === key)!,
              ),
            ).toMatch(/^M[-\d ]+C[-\d ]+$/);
          }
        }
      }),
      { seed: 5, numRuns },
    );
  },
);

test("a long chain with lines back across it is wrapped into the shape of a screen", () => {
  const components = Array.from({ length: 500 }, (_, position) => ({
    key: `K${position}`,
    dependencies: [position + 1, position * 7].map((need) => ({
      to: "instance",
      key: `K${need % 500}`,
      lazy: false,
    })),
  })) as Item[];
  const { width, height } = layOut(components);

  expect(width / height).toBeGreaterThan(1);
  expect(width / height).toBeLessThan(2);
});
