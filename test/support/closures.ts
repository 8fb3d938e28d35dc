jest.mock("../../src/resolve/heat", () => ({ HOT: 0 }));
jest.mock("../../src/resolve/compile", () => ({ compile: () => undefined }));
