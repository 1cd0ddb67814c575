import cart from "./cart.tsx";
import counter from "./counter.tsx";
import form from "./form.tsx";
import type { Scenario } from "./scenario-contract.ts";
import theme from "./theme.tsx";
import ticker from "./ticker.tsx";

export interface ScenarioEntry {
  /** Also the name of its file. */
  id: string;
  scenario: Scenario;
  byDefault: boolean;
}

export const scenarioCatalog: readonly ScenarioEntry[] = [
  { id: "theme", scenario: theme, byDefault: true },
  { id: "counter", scenario: counter, byDefault: true },
  { id: "cart", scenario: cart, byDefault: true },
  { id: "form", scenario: form, byDefault: false },
  { id: "ticker", scenario: ticker, byDefault: false },
];
