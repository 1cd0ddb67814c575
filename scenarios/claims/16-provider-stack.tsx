import { createContext, type ReactNode, useContext } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { context, control, defineClaim, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Reader = (): ReactNode => <i>{useContext(Count)}</i>;

const Plain = ({ children }: { children: ReactNode }): ReactNode => children;

function inProvider(children: ReactNode): ReactNode {
  const Other = createContext(0);
  return <Other.Provider value={1}>{children}</Other.Provider>;
}

function under(depth: number, wrap: (children: ReactNode) => ReactNode): Store {
  let tree: ReactNode = many(Reader, 1000);
  for (let level = 0; level < depth; level++) tree = wrap(tree);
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

export const Shallow = under(0, inProvider);
export const Deep = under(50, inProvider);
export const AsDeep = under(50, (children) => <Plain>{children}</Plain>);

export default defineClaim("Stacking many providers adds little to an update.", [
  test("50 providers above 1,000 consumers: time over 50 plain components", { atMost: 1.25 }, (bench) =>
    bench.ratio("Deep", "AsDeep"),
  ),
  context("the depth alone, 50 plain components: time over none", (bench) =>
    bench.ratio("AsDeep", "Shallow"),
  ),
  control("consumers below the stack: renders", { atLeast: 1000 }, (bench) =>
    bench.renders("Deep", "Reader"),
  ),
]);
