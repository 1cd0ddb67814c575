import { createContext, type ReactNode } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { control, defineClaim, MANY, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Outside = createContext(0);
const Bystander = (): ReactNode => <i />;
const children = many(Bystander);

const provider = (isInside: boolean): Store =>
  variant(() => {
    const Chosen = isInside ? createContext(0) : Outside;
    return (
      <>
        {useClicks()[1]}
        <Chosen.Provider value={0}>{children}</Chosen.Provider>
      </>
    );
  });
export const InRender = provider(true);
export const InModule = provider(false);

// The button's text is one mutation. A remount takes every node out, and puts a new one in.
export default defineClaim(
  "A createContext call inside a component remounts the tree below it on every render.",
  [
    test("a context created in the component: DOM mutations", { atLeast: 2 * MANY }, (bench) =>
      bench.mutations("InRender"),
    ),
    control("a context created in the module: DOM mutations", { atMost: 1 }, (bench) =>
      bench.mutations("InModule"),
    ),
  ],
);
