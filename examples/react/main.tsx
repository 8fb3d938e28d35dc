import { StrictMode, Suspense, useState } from "react";
import { createRoot } from "react-dom/client";
import { ContainerProvider } from "wirefold/react";
import { inCurrency, initial } from "./container";
import { Shop } from "./shop";

function App() {
  const [di, setDi] = useState(initial);

  return (
    <ContainerProvider container={di}>
      <label>
        Currency{" "}
        <select onChange={({ target }) => void inCurrency(target.value).then(setDi)}>
          <option>EUR</option>
          <option>USD</option>
        </select>
      </label>
      <Suspense fallback={<p>Loading…</p>}>
        <Shop />
      </Suspense>
    </ContainerProvider>
  );
}

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
