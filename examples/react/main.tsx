import { StrictMode, Suspense } from "react";
import { createRoot } from "react-dom/client";
import { ContainerProvider } from "wirefold/react";
import { di } from "./container";
import { Shop } from "./shop";

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <ContainerProvider container={di}>
      <label>
        Currency{" "}
        <select onChange={({ target }) => di.parameters.set("currency", target.value)}>
          <option>EUR</option>
          <option>USD</option>
        </select>
      </label>
      <Suspense fallback={<p>Loading…</p>}>
        <Shop />
      </Suspense>
    </ContainerProvider>
  </StrictMode>,
);
