import { createContext, type ReactNode, useContext } from "react";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const App = createContext({ count: 0, name: "" });
const Reader = (): ReactNode => <i>{useContext(App).name}</i>;
const Bystander = (): ReactNode => <i />;
const children = [many(Reader), many(Bystander)];

export const CountChanges = variant(() => {
  const [count, button] = useClicks();
  return (
    <App.Provider value={{ count, name: "same" }}>
      {button}
      {children}
    </App.Provider>
  );
});

export default defineClaim(
  "A change of context value renders every consumer, even one that reads only a part that stayed the same.",
  [
    test("consumers of an unchanged part: renders", ALL, (bench) => bench.renders("CountChanges", "Reader")),
    control("components with no context: renders", NONE, (bench) =>
      bench.renders("CountChanges", "Bystander"),
    ),
  ],
);
