import { createContext, type ReactNode, useContext } from "react";
import { ALL, control, defineClaim, MANY, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const App = createContext({ count: 0, name: "" });
const useName = (): string => useContext(App).name;
const Narrow = (): ReactNode => <i>{useName()}</i>;
const Direct = (): ReactNode => <i>{useContext(App).name}</i>;
const children = [many(Narrow), many(Direct)];

export const CountChanges = variant(() => {
  const [count, button] = useClicks();
  return (
    <App.Provider value={{ count, name: "same" }}>
      {button}
      {children}
    </App.Provider>
  );
});

export default defineClaim("A custom hook that returns just some fields of a context cuts down renders.", [
  test("a narrow hook: renders", { atMost: MANY - 1 }, (bench) => bench.renders("CountChanges", "Narrow")),
  control("plain useContext: renders", ALL, (bench) => bench.renders("CountChanges", "Direct")),
]);
