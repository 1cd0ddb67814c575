export type Group = "reference" | "context" | "external" | "legacy" | "custom";

export interface StoreEntry {
  id: string;
  title: string;
  /** What a sentence calls it, where the title would not do. */
  name?: string;
  group: Group;
  /** What charts of many stores group it under. */
  family?: string;
  /** Relative to this folder. */
  file: string;
  byDefault?: boolean;
  /** The libraries that its bundle must hold. In `id@version`, the version applies to the first. */
  packages?: string[];
  /** Versions of packages that are fetched when the store is first used. */
  onDemand?: Record<string, string>;
  /** The last React major that the library is known to run on, whatever its peer range says. */
  lastReact?: number;
  /**
   * Failures that have been traced to the library: part of the message, and the cause. Such a cell fails
   * with that cause, and does not change the exit code.
   */
  faults?: Record<string, string>;
  /** Always built with React Compiler, or if false, never: its library's documentation says not to. */
  compiler?: boolean;
  /** The store whose renders and bundle the others are measured from. It is never ranked. */
  floor?: boolean;
  /** It shows a common mistake. It is never ranked or advised, and a finding calls it that. */
  isMistake?: boolean;
  /** What a reader should know beside its figures, by the id of an operation, or under "all". */
  remarks?: Record<string, string>;
  /** The words for its group in a finding: on a screen that is a list, and on any other. */
  described?: { inList: string; elsewhere?: string; isReadByAll?: boolean };
  /** What adopting it takes, on the scale in docs/report.md. The advisor prefers the lowest that fits. */
  effort: 1 | 2 | 3 | 4 | 5;
}

const EVERY_ROW = { inList: "when every row reads the context", isReadByAll: true };
const ONE_CONTEXT = { ...EVERY_ROW, elsewhere: "with one context for everything" };

const ENTRIES: (Omit<StoreEntry, "group" | "file"> & { family: string; file?: string })[] = [
  {
    id: "floor",
    title: "Hand-wired local state",
    name: "local state",
    family: "Reference",
    byDefault: true,
    floor: true,
    effort: 5,
  },
  {
    id: "prop-drilling",
    title: "Prop drilling",
    name: "prop drilling",
    family: "Reference",
    file: "prop-drilling.tsx",
    effort: 2,
  },
  {
    id: "context-naive",
    title: "One context, inline value",
    name: "plain Context",
    family: "Context",
    file: "context-naive.tsx",
    byDefault: true,
    described: ONE_CONTEXT,
    effort: 1,
  },
  {
    id: "context-memo",
    title: "One context, memoized value",
    name: "memoized Context",
    family: "Context",
    file: "context-memo.tsx",
    byDefault: true,
    described: ONE_CONTEXT,
    effort: 1,
  },
  {
    id: "context-split",
    title: "A context per domain",
    name: "split Context",
    family: "Context",
    file: "context-split.tsx",
    byDefault: true,
    described: EVERY_ROW,
    effort: 2,
  },
  {
    id: "context-props",
    title: "Split contexts, rows fed by their list",
    name: "Context with props",
    family: "Context",
    file: "context-props.tsx",
    byDefault: true,
    described: { inList: "when the list hands each row its data" },
    effort: 2,
  },
  {
    id: "context-memo-child",
    title: "Split contexts, memoized children",
    name: "memoized children",
    family: "Context",
    file: "context-memo-child.tsx",
    effort: 2,
  },
  {
    id: "context-compiler",
    title: "One context, React Compiler",
    name: "React Compiler",
    family: "Context",
    file: "context-naive.tsx",
    compiler: true,
    effort: 3,
  },
  {
    id: "context-consumer",
    title: "Context.Consumer",
    family: "Context",
    file: "context-consumer.tsx",
    described: ONE_CONTEXT,
    effort: 2,
  },
  {
    id: "context-class",
    title: "Classes with contextType",
    name: "contextType",
    family: "Context",
    file: "context-class.tsx",
    described: ONE_CONTEXT,
    effort: 2,
  },
  {
    id: "context-selector",
    title: "use-context-selector",
    family: "Context",
    file: "context-selector.tsx",
    packages: ["use-context-selector"],
    remarks: { burst: "useContextUpdate, which transitions need, tells every subscriber of each action." },
    effort: 3,
  },
  {
    id: "zustand",
    title: "Zustand",
    family: "Selector stores",
    byDefault: true,
    packages: ["zustand"],
    remarks: {
      burst:
        "One store runs every selector for each update. zustand-split is the form to set beside split contexts.",
    },
    effort: 3,
  },
  {
    id: "zustand-whole",
    title: "A mistake: Zustand read with no selector",
    name: "Zustand with no selector",
    family: "Selector stores",
    packages: ["zustand"],
    isMistake: true,
    remarks: {
      all: "A common mistake, and not Zustand's result: with no selector, every reader renders for every update.",
    },
    effort: 3,
  },
  {
    id: "zustand-split",
    title: "Zustand, a store per domain",
    name: "split Zustand",
    family: "Selector stores",
    packages: ["zustand"],
    effort: 3,
  },
  {
    id: "redux",
    title: "Redux with hooks",
    name: "Redux",
    family: "Selector stores",
    file: "redux.tsx",
    byDefault: true,
    packages: ["redux", "react-redux"],
    effort: 4,
  },
  {
    id: "redux-toolkit",
    title: "Redux Toolkit",
    family: "Selector stores",
    file: "redux-toolkit.tsx",
    byDefault: true,
    packages: ["@reduxjs/toolkit", "react-redux"],
    remarks: {
      burst:
        "Marking the action with prepareAutoBatched makes a burst several times faster, and a single increment slower.",
      increment:
        "The action is not marked with prepareAutoBatched, which would make it slower here and faster in a burst.",
    },
    effort: 4,
  },
  {
    id: "jotai",
    title: "Jotai",
    family: "Atoms and signals",
    byDefault: true,
    packages: ["jotai"],
    effort: 3,
  },
  {
    id: "redux-connect",
    title: "Redux with connect",
    family: "Selector stores",
    file: "redux-connect.tsx",
    packages: ["react-redux", "redux"],
    effort: 4,
  },
  {
    id: "mobx",
    title: "MobX",
    family: "Proxies",
    compiler: false,
    packages: ["mobx", "mobx-react-lite"],
    effort: 4,
  },
  {
    id: "valtio",
    title: "Valtio",
    family: "Proxies",
    packages: ["valtio"],
    effort: 3,
  },
  {
    id: "external-store",
    title: "Plain useSyncExternalStore",
    name: "useSyncExternalStore",
    family: "Selector stores",
    effort: 3,
  },
  {
    id: "tanstack-query",
    title: "TanStack Query",
    family: "Server caches",
    file: "tanstack-query.tsx",
    onDemand: { "@tanstack/react-query": "5.108.9" },
    remarks: { all: "Used as a cache, with no network: this measures its subscriptions, not its fetching." },
    effort: 4,
  },
  {
    id: "swr",
    title: "SWR",
    family: "Server caches",
    file: "swr.tsx",
    onDemand: { swr: "2.5.1" },
    remarks: { all: "Used as a cache, with no network: this measures its subscriptions, not its fetching." },
    effort: 4,
  },
  {
    id: "preact-signals",
    title: "Preact Signals",
    family: "Atoms and signals",
    packages: ["@preact/signals-react"],
    onDemand: {
      "@preact/signals-react": "3.12.0",
      "@preact/signals-react-transform": "0.8.2",
      "@babel/core": "7.29.21",
    },
    effort: 3,
  },
  {
    id: "nanostores",
    title: "Nano Stores",
    family: "Atoms and signals",
    onDemand: { nanostores: "1.5.5", "@nanostores/react": "1.1.0" },
    effort: 3,
  },
  {
    id: "xstate-store",
    title: "XState Store",
    family: "Selector stores",
    onDemand: { "@xstate/store-react": "2.0.0", "@xstate/store": "4.2.3" },
    effort: 3,
  },
  {
    id: "tanstack-store",
    title: "TanStack Store",
    family: "Selector stores",
    onDemand: { "@tanstack/react-store": "0.11.4" },
    effort: 3,
  },
  {
    id: "react-tracked",
    title: "React Tracked",
    family: "Proxies",
    onDemand: { "react-tracked": "2.0.1" },
    faults: {
      "The page did not finish":
        "The library looks through every key of an object for each component that reads one of them",
    },
    remarks: { all: "It reads through the proxy. In a long list, react-tracked-selector is far faster." },
    effort: 3,
  },
  {
    id: "react-tracked-selector",
    title: "React Tracked with useSelector",
    name: "React Tracked's useSelector",
    family: "Selector stores",
    onDemand: { "react-tracked": "2.0.1" },
    effort: 3,
  },
  {
    id: "observable-context",
    title: "React Observable Context",
    family: "Selector stores",
    packages: ["@webkrafters/react-observable-context"],
    onDemand: {
      "@webkrafters/react-observable-context": "7.0.8",
      "@webkrafters/clone-total": "1.0.1",
      "@webkrafters/get-property": "2.0.0",
      "@webkrafters/path-dotize": "0.0.2",
      "@webkrafters/timed-map": "2.0.0",
      "lodash.clonedeep": "4.5.0",
      "lodash.clonedeepwith": "4.5.0",
      "lodash.isboolean": "3.0.3",
      "lodash.isempty": "4.4.0",
      "lodash.isinteger": "4.0.4",
      "lodash.isobject": "3.0.2",
      "lodash.isequal": "4.5.0",
      "lodash.isplainobject": "4.0.6",
      "lodash.omit": "4.18.0",
    },
    faults: {
      "(reading 'getState')":
        "The library closes an unmounted component's stream before it unsubscribes it, so the listener stays and throws at the next change to its path",
      "The page did not finish": "The library makes tens of thousands of calls for each update",
    },
    effort: 3,
  },
  {
    id: "recoil",
    title: "Recoil",
    family: "Legacy",
    file: "legacy/recoil.tsx",
    onDemand: { recoil: "0.7.7" },
    lastReact: 18,
    effort: 5,
  },
  {
    id: "unstated",
    title: "Unstated",
    family: "Legacy",
    file: "legacy/unstated.tsx",
    packages: ["unstated"],
    onDemand: { unstated: "2.1.1", "prop-types": "15.8.1" },
    lastReact: 18,
    effort: 5,
  },
  {
    id: "fluxurious",
    title: "Fluxurious",
    family: "Legacy",
    file: "legacy/fluxurious.tsx",
    onDemand: { fluxurious: "1.0.17" },
    effort: 5,
  },
  {
    id: "react-waterfall",
    title: "react-waterfall",
    family: "Legacy",
    file: "legacy/react-waterfall.tsx",
    onDemand: { "react-waterfall": "4.0.4" },
    lastReact: 18,
    effort: 5,
  },
];

const GROUPS: Record<string, Group> = { Reference: "reference", Context: "context", Legacy: "legacy" };

/** Unless it says otherwise, a store is in ID.ts, and its libraries are those that it fetches. */
export const storeCatalog: readonly StoreEntry[] = ENTRIES.map((entry) => ({
  group: GROUPS[entry.family] ?? "external",
  file: `${entry.id}.ts`,
  ...(entry.onDemand && { packages: Object.keys(entry.onDemand) }),
  ...entry,
}));
