import type { Scenario } from "../contracts/scenario-contract.ts";
import cart from "./cart.tsx";
import counter from "./counter.tsx";
import form from "./form.tsx";
import { kitCatalog } from "./kits/catalog.ts";
import search from "./search.tsx";
import theme from "./theme.tsx";
import ticker from "./ticker.tsx";

/** By the name of its file. */
const scenarioCatalog: Readonly<Record<string, Scenario>> = { theme, counter, cart, form, ticker, search };

/** Every scenario in every kit. */
export const builtInScenarios = kitCatalog.flatMap((kit, place) =>
  Object.entries(scenarioCatalog).map(([name, scenario]) => ({
    id: place === 0 ? name : `${name}-${kit.id}`,
    name,
    kit,
    scenario,
  })),
);

/** The default run. Where operations are listed, the others take so long that they must be asked for. */
export const defaultScenarios: Readonly<Record<string, "all" | readonly string[]>> = {
  theme: "all",
  counter: "all",
  cart: "all",
  "cart-mui": ["update-quantity", "add-line"],
  "search-mui": ["type-transition", "type-deferred"],
};

/** What the default run also measures without `memo`, and under React Compiler. */
export const defaultVariants = { scenario: "cart-mui", stores: ["context-memo", "context-props", "zustand"] };
