// package.json says that no module has side effects, but a bundler applies that only to whole files. Within the one
// file of the browser's build it must keep every `const rule = either(text, flag)`, since the call might do anything,
// and with it all that the call mentions. Marked as pure, whatever a program does not import is dropped.
import { parseSync } from "rolldown/utils";

const PLAIN = /^(Literal|Identifier|FunctionExpression|ArrowFunctionExpression)$/;

const isPlain = (node) =>
  PLAIN.test(node.type) ||
  (node.type === "ClassExpression" &&
    node.body.body.every((member) => !member.computed && member.type !== "StaticBlock"));

export const pureDeclarations = {
  name: "pure-declarations",
  renderChunk(code) {
    const { body } = parseSync("chunk.mjs", code).program;
    const declarators = body.flatMap((statement) => statement.declarations ?? []);
    // From the end, so that the positions of those still to come stay right.
    return declarators.reduceRight((text, { id, init }) => {
      if (!init || isPlain(init)) return text;
      const value = text.slice(init.start, init.end);
      // A class takes its name from the variable that it is assigned to.
      const result =
        init.type === "ClassExpression" ? `{ var ${id.name} = ${value}; return ${id.name}; }` : `(${value})`;
      return `${text.slice(0, init.start)}/* @__PURE__ */ (() => ${result})()${text.slice(init.end)}`;
    }, code);
  },
};
