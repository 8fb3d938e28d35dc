// The parameters that wiring by type leaves to whoever calls.
import { thrown } from "../support/errors";
import { heat } from "../support/heat";
import { open, user } from "./open";

test("a call that leaves out a required one is refused, hot or not", () => {
  const di = open(user("name: string, age: number, title?: string"));
  const round = () => [
    thrown(() => di.create("User")).message,
    thrown(() => di.create("User", "Ann")).message,
    di.create("User", "Ann", 30).constructor.name,
  ];
  const expected = [expect.stringContaining('"name'), expect.stringContaining('"age'), "User"];

  expect(round()).toEqual(expected);
  heat(() => di.create("User", "Ann", 30));
  expect(round()).toEqual(expected);
});
