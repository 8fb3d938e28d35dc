// In a file of its own, because one refusal holds for every container from then on.
import { generated, heat } from "../../support/heat";
import { container } from "../../support/journal";
import { Holder, needs } from "../../support/wiring";

test("where generating code is forbidden, it is tried once, and closures do the job", () => {
  const di = container({ A: needs("@B"), B: Holder });
  const forbid = () => {
    throw new EvalError("Code generation from strings disallowed for this context");
  };

  const attempts = generated(() => ["A", "B"].map((key) => heat(() => di.create(key))), forbid);

  expect(attempts).toHaveLength(1);
  expect(di.create("A")).toEqual(new Holder(new Holder()));
});
