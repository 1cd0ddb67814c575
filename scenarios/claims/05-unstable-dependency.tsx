import { createContext, type ReactNode, useCallback, useContext, useMemo } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Session = createContext({ logOut(): void {} });
const Reader = (): ReactNode => <button type="button" onClick={useContext(Session).logOut} />;
const readers = many(Reader);

const provider = (isStable: boolean): Store =>
  variant(() => {
    const stable = useCallback(() => {}, []);
    const logOut = isStable ? stable : () => {};
    const value = useMemo(() => ({ logOut }), [logOut]);
    return (
      <Session.Provider value={value}>
        {useClicks()[1]}
        {readers}
      </Session.Provider>
    );
  });
export const Fresh = provider(false);
export const Stable = provider(true);

export default defineClaim(
  "Memoizing the value still works if one dependency is a function that each render makes anew.",
  [
    test("a new function each render: consumer renders", NONE, (bench) => bench.renders("Fresh", "Reader")),
    control("a function from useCallback: consumer renders", NONE, (bench) =>
      bench.renders("Stable", "Reader"),
    ),
  ],
);
