// The same properties over many more libraries. Each has to be compiled, which is too slow for every run of the tests.
process.env.RUNS ??= "15";
require("./agreement.test");
