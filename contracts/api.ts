// What `import ... from "statebench"` gives a store or a scenario, in a bundle and for tsc. So stores depend on
// the contracts alone, though the package's index adds run() to these.
export { connect, type Props } from "./connect.ts";
export type { Actions, AppState, Line, ReadName, Reads, Theme } from "./model.ts";
export { createState, isInvalid } from "./model.ts";
export { defineScenario, type Probe, type Scenario, type Step } from "./scenario-contract.ts";
export type { Binding, Hooks, OwnProps, ProviderProps, Store, ViewProps } from "./store-contract.ts";
export { bindHooks, defineStore } from "./store-contract.ts";
