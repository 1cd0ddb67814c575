// The words that earlier runs did not store, or stored in terms that a reader would not know. This file is
// frozen, so that a stored run's report does not change with the catalog.

import type { Listing, ResultsOf, ScenarioInfo, StoreInfo } from "../schema.ts";

const EVERY_ROW = { inList: "when every row reads the context", isReadByAll: true };
const ONE_CONTEXT = { ...EVERY_ROW, elsewhere: "with one context for everything" };

const UNSTORED: Record<string, Omit<Listing, "place">> = {
  floor: { name: "local state", byDefault: true },
  "prop-drilling": { name: "prop drilling" },
  "context-naive": { name: "plain Context", byDefault: true, described: ONE_CONTEXT },
  "context-memo": { name: "memoized Context", byDefault: true, described: ONE_CONTEXT },
  "context-split": { name: "split Context", byDefault: true, described: EVERY_ROW },
  "context-props": {
    name: "Context with props",
    byDefault: true,
    described: { inList: "when the list hands each row its data" },
  },
  "context-memo-child": { name: "memoized children" },
  "context-compiler": { name: "React Compiler" },
  "context-consumer": { name: "Context.Consumer", described: ONE_CONTEXT },
  "context-class": { name: "contextType", described: ONE_CONTEXT },
  "context-selector": { name: "use-context-selector" },
  zustand: { name: "Zustand", byDefault: true },
  "zustand-split": { name: "split Zustand" },
  redux: { name: "Redux", byDefault: true },
  "redux-toolkit": { name: "Redux Toolkit", byDefault: true },
  jotai: { name: "Jotai", byDefault: true },
  "redux-connect": { name: "Redux with connect" },
  mobx: { name: "MobX" },
  valtio: { name: "Valtio" },
  "external-store": { name: "useSyncExternalStore" },
  "tanstack-query": { name: "TanStack Query" },
  swr: { name: "SWR" },
  "preact-signals": { name: "Preact Signals" },
  nanostores: { name: "Nano Stores" },
  "xstate-store": { name: "XState Store" },
  "tanstack-store": { name: "TanStack Store" },
  "react-tracked": { name: "React Tracked" },
  "react-tracked-selector": { name: "React Tracked's useSelector" },
  "observable-context": { name: "React Observable Context" },
  recoil: { name: "Recoil" },
  unstated: { name: "Unstated" },
  fluxurious: { name: "Fluxurious" },
  "react-waterfall": { name: "react-waterfall" },
};

const LISTINGS = new Map(Object.entries(UNSTORED).map(([id, words], place) => [id, { ...words, place }]));

/** Undefined for a user's store, and for another version of a built-in one. */
export const listingOf = ({ id, approach = id, group, listing }: StoreInfo): Listing | undefined =>
  listing ?? (group === "custom" ? undefined : LISTINGS.get(approach));

/** Runs from before kits drew the built-in scenarios in plain markup. */
export const firstKitOf = ({ id }: ScenarioInfo): string | undefined =>
  ["theme", "counter", "cart", "form", "ticker"].includes(id) ? "plain markup" : undefined;

const REWORDED: [string, string][] = [
  ["Themed dashboard", "Theme toggle"],
  ["Counter among bystanders", "Counter"],
  ["leaves", "components"],
  ["bystanders", "other components"],
];

const reworded = (words: string): string =>
  REWORDED.reduce((text, [was, is]) => text.replace(was, is), words);

export function inPlainWords(scenario: ScenarioInfo<ResultsOf<"scenarios">>): typeof scenario {
  const { id, title, sizeMeans, operations } = scenario;
  if (!/^(theme|counter)(-mui)?$/.test(id) || reworded(title) === title) return scenario;
  return {
    ...scenario,
    title: reworded(title),
    sizeMeans: reworded(sizeMeans),
    operations: operations.map((operation) => ({ ...operation, title: reworded(operation.title) })),
  };
}
