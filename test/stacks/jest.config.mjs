// The packed package on real frameworks, runtimes and bundlers: `npm run test:stacks`.
import slow from "../slow.config.mjs";

export default { ...slow, testMatch: ["<rootDir>/test/stacks/*.stack.ts"] };
