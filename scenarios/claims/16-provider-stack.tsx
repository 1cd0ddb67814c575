import { createContext, type ReactNode, useContext } from "react";
import type { Store } from "../store-contract.ts";
import { control, defineClaim, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Reader = (): ReactNode => <i>{useContext(Count)}</i>;

function underProviders(depth: number): Store {
  let tree: ReactNode = many(Reader, 1000);
  for (let level = 0; level < depth; level++) {
    const Other = createContext(0);
    tree = <Other.Provider value={level}>{tree}</Other.Provider>;
  }
  return variant(() => {
    const [count, button] = useClicks();
    return (
      <Count.Provider value={count}>
        {button}
        {tree}
      </Count.Provider>
    );
  });
}

export const Shallow = underProviders(0);
export const Deep = underProviders(50);

export default defineClaim("Stacking many providers adds little to an update.", [
  test("50 providers above 1,000 consumers: time over none", { atMost: 1.25 }, (bench) =>
    bench.ratio("Deep", "Shallow"),
  ),
  control("consumers below the stack: renders", { atLeast: 1000 }, (bench) =>
    bench.renders("Deep", "Reader"),
  ),
]);
