import { createContext, memo, type ReactNode, useContext } from "react";
import { control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Reader = (): ReactNode => <i>{useContext(Count) >= 0}</i>;
const Bystander = (): ReactNode => <i />;
const MemoReader = memo(Reader);
const MemoBystander = memo(Bystander);

export const Memoized = variant(() => {
  const [count, button] = useClicks();
  return (
    <Count.Provider value={count}>
      {button}
      {many(MemoReader)}
      {many(MemoBystander)}
    </Count.Provider>
  );
});

export default defineClaim("Wrapping a consumer in memo keeps it from rendering when its context changes.", [
  test("memoized consumers: renders", NONE, (bench) => bench.renders("Memoized", "Reader")),
  control("memoized components with no context: renders", NONE, (bench) =>
    bench.renders("Memoized", "Bystander"),
  ),
]);
