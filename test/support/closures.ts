jest.mock("../../src/hot/heat", () => ({ HOT: 0 }));
jest.mock("../../src/hot/codegen", () => ({ compile: () => undefined }));
