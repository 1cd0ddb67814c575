import { createContext, type ReactNode, useContext, useMemo } from "react";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const dispatch = (): void => {};
const actions = { dispatch };
const Count = createContext(0);
const Dispatch = createContext(actions);
const Writer = (): ReactNode => <button type="button" onClick={useContext(Dispatch).dispatch} />;
const writers = many(Writer);

export const Together = variant(() => {
  const [count, button] = useClicks();
  const value = useMemo(() => ({ count, dispatch }), [count]);
  return (
    <Dispatch.Provider value={value}>
      {button}
      {writers}
    </Dispatch.Provider>
  );
});

export const Apart = variant(() => {
  const [count, button] = useClicks();
  return (
    <Dispatch.Provider value={actions}>
      <Count.Provider value={count}>
        {button}
        {writers}
      </Count.Provider>
    </Dispatch.Provider>
  );
});

export default defineClaim(
  "Keeping dispatch in a context apart from the state spares components that only write.",
  [
    test("two contexts: writer renders", NONE, (bench) => bench.renders("Apart", "Writer")),
    control("one context: writer renders", ALL, (bench) => bench.renders("Together", "Writer")),
  ],
);
