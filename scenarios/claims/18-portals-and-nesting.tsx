import { createContext, type ReactNode, useContext } from "react";
import { createPortal } from "react-dom";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const InPortal = (): ReactNode => <i>{useContext(Count)}</i>;
const Shielded = (): ReactNode => <i>{useContext(Count)}</i>;
const Exposed = (): ReactNode => <i>{useContext(Count)}</i>;
const Portal = (): ReactNode => createPortal(many(InPortal), document.body);
const children = (
  <>
    <Portal />
    <Count.Provider value={-1}>{many(Shielded)}</Count.Provider>
    {many(Exposed)}
  </>
);

export const OuterChanges = variant(() => {
  const [count, button] = useClicks();
  return (
    <Count.Provider value={count}>
      {button}
      {children}
    </Count.Provider>
  );
});

export default defineClaim(
  "A context's changes reach consumers in a portal, and do not reach consumers under a nested provider.",
  [
    test("consumers in a portal: renders", ALL, (bench) => bench.renders("OuterChanges", "InPortal")),
    test("consumers under a nested provider: renders", NONE, (bench) =>
      bench.renders("OuterChanges", "Shielded"),
    ),
    control("ordinary consumers: renders", ALL, (bench) => bench.renders("OuterChanges", "Exposed")),
  ],
);
