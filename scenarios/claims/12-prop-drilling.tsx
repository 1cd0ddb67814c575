import { createContext, memo, type ReactNode, useContext } from "react";
import { ALL, control, defineClaim, MANY, NONE, test } from "./claim.ts";
import { useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Leaf = ({ count }: { count?: number }): ReactNode => <i>{useContext(Count) + (count ?? 0)}</i>;

function Between({ depth, count }: { depth: number; count?: number }): ReactNode {
  return depth === 1 ? <Leaf count={count} /> : <MemoBetween depth={depth - 1} count={count} />;
}
const MemoBetween = memo(Between);

export const Drilled = variant(() => {
  const [count, button] = useClicks();
  return (
    <>
      {button}
      <MemoBetween depth={MANY} count={count} />
    </>
  );
});

export const Provided = variant(() => {
  const [count, button] = useClicks();
  return (
    <Count.Provider value={count}>
      {button}
      <MemoBetween depth={MANY} />
    </Count.Provider>
  );
});

export default defineClaim(
  "Even with memo, a drilled prop renders the components on its way, and a context does not.",
  [
    test("a drilled prop: renders in between", ALL, (bench) => bench.renders("Drilled", "Between")),
    test("a context: renders in between", NONE, (bench) => bench.renders("Provided", "Between")),
    control("the consumer at the bottom: renders", { atLeast: 1 }, (bench) =>
      bench.renders("Provided", "Leaf"),
    ),
  ],
);
