import { join } from "node:path";
import Container from "wirefold";
import { scopePerRequest } from "wirefold/express";
import JsonLogger from "./lib/log/json-logger";
import TextLogger from "./lib/log/text-logger";

const di = new Container(join(__dirname, "lib"), {
  defaults: { infer: "types" },
  parameters: {
    port: Number(process.env.PORT ?? 3000),
    dataDir: process.env.DATA_DIR ?? "memory://",
  },
  components: {
    // Two classes implement Logger, and a definition of the type's name chooses.
    Logger: { alias: process.env.NODE_ENV === "production" ? JsonLogger : TextLogger },
  },
});

// The same goes for a package's type: this is what Server gets for Express's RequestHandler.
di.register("http/RequestHandler", { value: scopePerRequest(di) });

export default di;
