jest.mock("../../src/hot/heat", () => ({ HOT: 0, FIRST_BATCH: Infinity, BATCH: 0, PAUSE: 1 }));
jest.mock("../../src/hot/codegen", () => ({ compile: () => undefined }));
