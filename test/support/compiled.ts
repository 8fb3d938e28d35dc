jest.mock("../../src/hot/heat", () => ({ HOT: 0 }));
