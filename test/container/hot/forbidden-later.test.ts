// In a file of its own, because one refusal holds for every container from then on.
import { generated, heat } from "../../support/heat";
import { container } from "../../support/journal";
import { Holder, needs } from "../../support/wiring";

test("a key that has its code still takes its first arguments once generating code is forbidden", () => {
  const di = container({ A: needs("@B"), B: Holder });
  const forbid = () => {
    throw new EvalError("Code generation from strings disallowed for this context");
  };
  expect(generated(() => heat(() => di.create("A")))).toHaveLength(1);

  const attempts = generated(() => expect(di.create("A", 1)).toEqual(new Holder(new Holder(), 1)), forbid);

  expect(attempts).toHaveLength(1);
  expect(di.create("A", 2)).toEqual(new Holder(new Holder(), 2));
});
