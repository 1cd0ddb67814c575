import { createContext, type ReactNode, useContext, useMemo } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { ALL, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Session = createContext({ name: "" });
const Reader = (): ReactNode => <i>{useContext(Session).name}</i>;
const readers = many(Reader);

function Provider({ isMemoized }: { isMemoized: boolean }): ReactNode {
  const memoized = useMemo(() => ({ name: "same" }), []);
  return <Session.Provider value={isMemoized ? memoized : { name: "same" }}>{readers}</Session.Provider>;
}

const parent = (isMemoized: boolean): Store =>
  variant(() => (
    <>
      {useClicks()[1]}
      <Provider isMemoized={isMemoized} />
    </>
  ));
export const Inline = parent(false);
export const Memoized = parent(true);

export default defineClaim(
  "With an inline object as its value, a provider renders all consumers whenever its parent renders, and useMemo prevents that.",
  [
    test("an inline value: consumer renders", ALL, (bench) => bench.renders("Inline", "Reader")),
    test("a memoized value: consumer renders", NONE, (bench) => bench.renders("Memoized", "Reader")),
    control("the provider itself: renders", { atLeast: 1 }, (bench) => bench.renders("Memoized", "Provider")),
  ],
);
