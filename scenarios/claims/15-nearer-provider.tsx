import { createContext, type ReactNode, useContext } from "react";
import { context, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Reader = (): ReactNode => <i>{useContext(Count)}</i>;
const Bystander = (): ReactNode => <i />;
const Rest = (): ReactNode => <div>{many(Bystander, 2000)}</div>;

function Provider({ children }: { children: ReactNode }): ReactNode {
  const [count, button] = useClicks();
  return (
    <Count.Provider value={count}>
      {button}
      {children}
    </Count.Provider>
  );
}

export const AtTheTop = variant(() => (
  <Provider>
    <Rest />
    <Reader />
  </Provider>
));
export const Near = variant(() => (
  <>
    <Rest />
    <Provider>
      <Reader />
    </Provider>
  </>
));

export default defineClaim("A provider costs less when it stands nearer to its consumers.", [
  test(
    "2,000 other components moved out from under it: time over a provider at the top",
    { atMost: 0.9 },
    (bench) => bench.ratio("Near", "AtTheTop"),
  ),
  control("those components, under the top provider: renders", NONE, (bench) =>
    bench.renders("AtTheTop", "Bystander"),
  ),
  context("a provider at the top: ms", (bench) => bench.ms("AtTheTop")),
]);
