jest.mock("../../src/resolve/heat", () => ({ HOT: 0 }));
