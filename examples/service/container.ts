import { join } from "node:path";
import Container from "wirefold";
import { scopePerRequest } from "wirefold/express";

const di = new Container(join(__dirname, "lib"), {
  parameters: {
    http: { port: Number(process.env.PORT ?? 3000) },
    db: { location: process.env.DATA_DIR ?? "memory://" },
  },
});

di.register("http/requestScope", { value: scopePerRequest(di) });

export default di;
