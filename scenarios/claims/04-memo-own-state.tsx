import { createContext, type ReactNode, useContext, useMemo } from "react";
import { ALL, control, defineClaim, MANY, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const App = createContext({ count: 0 });
const Reader = (): ReactNode => <i>{useContext(App).count}</i>;
const readers = many(Reader);

export const Inline = variant(() => {
  const [count, button] = useClicks();
  return (
    <App.Provider value={{ count }}>
      {button}
      {readers}
    </App.Provider>
  );
});

export const Memoized = variant(() => {
  const [count, button] = useClicks();
  const value = useMemo(() => ({ count }), [count]);
  return (
    <App.Provider value={value}>
      {button}
      {readers}
    </App.Provider>
  );
});

export default defineClaim(
  "Memoizing the value saves renders even in a provider that renders only when the state in that value changes.",
  [
    test("a memoized value: consumer renders", { atMost: MANY - 1 }, (bench) =>
      bench.renders("Memoized", "Reader"),
    ),
    control("an inline value: consumer renders", ALL, (bench) => bench.renders("Inline", "Reader")),
  ],
);
