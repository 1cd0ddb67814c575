export type Group = "reference" | "context" | "external" | "legacy" | "custom";

export interface StoreEntry {
  id: string;
  title: string;
  group: Group;
  /** Relative to this folder. */
  file: string;
  byDefault?: boolean;
  /** The libraries that its bundle must hold. In `id@version`, the version applies to the first. */
  packages?: string[];
  /** Versions of packages that are fetched when the store is first used. */
  onDemand?: Record<string, string>;
  /** The last React major that the library is known to run on, whatever its peer range says. */
  lastReact?: number;
  /** Always built with React Compiler. */
  compiler?: boolean;
  /** The store whose renders and bundle the others are measured from. It is never ranked. */
  floor?: boolean;
  /** What a reader should know beside its figures, by the id of an operation. */
  remarks?: Record<string, string>;
  /** What adopting it takes, on the scale in docs/report.md. The advisor prefers the lowest that fits. */
  effort: 1 | 2 | 3 | 4 | 5;
}

export const storeCatalog: readonly StoreEntry[] = [
  {
    id: "floor",
    title: "Hand-wired local state",
    group: "reference",
    file: "floor.ts",
    byDefault: true,
    floor: true,
    effort: 5,
  },
  { id: "prop-drilling", title: "Prop drilling", group: "reference", file: "prop-drilling.tsx", effort: 2 },
  {
    id: "context-naive",
    title: "One context, inline value",
    group: "context",
    file: "context-naive.tsx",
    byDefault: true,
    effort: 1,
  },
  {
    id: "context-memo",
    title: "One context, memoized value",
    group: "context",
    file: "context-memo.tsx",
    byDefault: true,
    effort: 1,
  },
  {
    id: "context-split",
    title: "A context per domain",
    group: "context",
    file: "context-split.tsx",
    byDefault: true,
    effort: 2,
  },
  {
    id: "context-props",
    title: "Split contexts, rows fed by their list",
    group: "context",
    file: "context-props.tsx",
    byDefault: true,
    effort: 2,
  },
  {
    id: "context-memo-child",
    title: "Split contexts, memoized children",
    group: "context",
    file: "context-memo-child.tsx",
    effort: 2,
  },
  {
    id: "context-compiler",
    title: "One context, React Compiler",
    group: "context",
    file: "context-naive.tsx",
    compiler: true,
    effort: 3,
  },
  {
    id: "context-consumer",
    title: "Context.Consumer",
    group: "context",
    file: "context-consumer.tsx",
    effort: 2,
  },
  {
    id: "context-class",
    title: "Classes with contextType",
    group: "context",
    file: "context-class.tsx",
    effort: 2,
  },
  {
    id: "context-selector",
    title: "use-context-selector",
    group: "context",
    file: "context-selector.tsx",
    packages: ["use-context-selector"],
    remarks: { burst: "useContextUpdate, which transitions need, tells every subscriber of each action." },
    effort: 3,
  },
  {
    id: "zustand",
    title: "Zustand",
    group: "external",
    file: "zustand.ts",
    byDefault: true,
    packages: ["zustand"],
    remarks: {
      burst:
        "One store runs every selector for each update. zustand-split is the form to set beside split contexts.",
    },
    effort: 3,
  },
  {
    id: "zustand-split",
    title: "Zustand, a store per domain",
    group: "external",
    file: "zustand-split.ts",
    packages: ["zustand"],
    effort: 3,
  },
  {
    id: "redux",
    title: "Redux with hooks",
    group: "external",
    file: "redux.tsx",
    byDefault: true,
    packages: ["redux", "react-redux"],
    effort: 4,
  },
  {
    id: "redux-toolkit",
    title: "Redux Toolkit",
    group: "external",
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
    group: "external",
    file: "jotai.ts",
    byDefault: true,
    packages: ["jotai"],
    effort: 3,
  },
  {
    id: "redux-connect",
    title: "Redux with connect",
    group: "external",
    file: "redux-connect.tsx",
    packages: ["react-redux", "redux"],
    effort: 4,
  },
  {
    id: "mobx",
    title: "MobX",
    group: "external",
    file: "mobx.ts",
    packages: ["mobx", "mobx-react-lite"],
    effort: 4,
  },
  { id: "valtio", title: "Valtio", group: "external", file: "valtio.ts", packages: ["valtio"], effort: 3 },
  {
    id: "external-store",
    title: "Plain useSyncExternalStore",
    group: "external",
    file: "external-store.ts",
    effort: 3,
  },
  {
    id: "recoil",
    title: "Recoil",
    group: "legacy",
    file: "legacy/recoil.tsx",
    packages: ["recoil"],
    onDemand: { recoil: "0.7.7" },
    lastReact: 18,
    effort: 5,
  },
  {
    id: "unstated",
    title: "Unstated",
    group: "legacy",
    file: "legacy/unstated.tsx",
    packages: ["unstated"],
    onDemand: { unstated: "2.1.1", "prop-types": "15.8.1" },
    lastReact: 18,
    effort: 5,
  },
  {
    id: "fluxurious",
    title: "Fluxurious",
    group: "legacy",
    file: "legacy/fluxurious.tsx",
    packages: ["fluxurious"],
    onDemand: { fluxurious: "1.0.17" },
    effort: 5,
  },
];
