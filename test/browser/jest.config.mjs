// Apart from the main config, because `npm test` must need nothing but Node.
import { packing, shared } from "../support/jest.mjs";

export default { ...shared, ...packing, roots: ["<rootDir>/test/browser"], testTimeout: 90_000 };
