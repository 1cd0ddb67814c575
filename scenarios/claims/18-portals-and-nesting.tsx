import { createContext, type ReactNode, useContext } from "react";
import { createPortal } from "react-dom";
import type { Store } from "../../contracts/store-contract.ts";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Reader = (): ReactNode => <i>{useContext(Count)}</i>;
const Portal = (): ReactNode => createPortal(many(Reader), document.body);

const underProvider = (children: ReactNode): Store =>
  variant(() => {
    const [count, button] = useClicks();
    return (
      <Count.Provider value={count}>
        {button}
        {children}
      </Count.Provider>
    );
  });

export const Plain = underProvider(many(Reader));
export const InPortal = underProvider(<Portal />);
export const Nested = underProvider(<Count.Provider value={-1}>{many(Reader)}</Count.Provider>);

// The button's text is one mutation.
export default defineClaim(
  "A context reaches consumers in a portal, and a nested provider shields its consumers from the outer one.",
  [
    test("the value in a portal: DOM mutations", ALL, (bench) => bench.mutations("InPortal")),
    test("the value under a nested provider: DOM mutations", { atMost: 1 }, (bench) =>
      bench.mutations("Nested"),
    ),
    test("renders under a nested provider: consumer renders", NONE, (bench) =>
      bench.renders("Nested", "Reader"),
    ),
    control("ordinary consumers: renders", ALL, (bench) => bench.renders("Plain", "Reader")),
  ],
);
