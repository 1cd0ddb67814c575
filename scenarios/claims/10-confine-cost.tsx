import { createContext, memo, type ReactNode, useContext, useMemo } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const App = createContext({ count: 0, name: "" });
const Costly = ({ name }: { name: string }): ReactNode => <i>{name}</i>;
const MemoCostly = memo(Costly);

function underProvider(Consumer: () => ReactNode): Store {
  const consumers = many(Consumer);
  return variant(() => {
    const [count, button] = useClicks();
    return (
      <App.Provider value={{ count, name: "same" }}>
        {button}
        {consumers}
      </App.Provider>
    );
  });
}

export const Plain = underProvider(() => <Costly name={useContext(App).name} />);
export const MemoChild = underProvider(() => <MemoCostly name={useContext(App).name} />);
export const MemoElements = underProvider(() => {
  const { name } = useContext(App);
  return useMemo(() => <Costly name={name} />, [name]);
});

export default defineClaim(
  "A consumer can confine the cost of a change, by giving narrow props to a memoized child or by memoizing the elements that it returns.",
  [
    test("a memoized child: renders below the consumers", NONE, (bench) =>
      bench.renders("MemoChild", "Costly"),
    ),
    test("memoized elements: renders below the consumers", NONE, (bench) =>
      bench.renders("MemoElements", "Costly"),
    ),
    control("neither: renders below the consumers", ALL, (bench) => bench.renders("Plain", "Costly")),
  ],
);
