// One store, a selector with a stable result for each read, and actions at module level,
// which need no hook and so no subscription.
// https://github.com/pmndrs/zustand#selecting-multiple-state-slices
import { bindHooks, createState, defineStore } from "statebench";
import { create } from "zustand";
import { createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

const useAppStore = create<State>()(() => normalize(createState()));

const actions = createActions((action) => useAppStore.setState((state) => reducer(state, action)));

export default defineStore({
  load: (initial) => useAppStore.setState(normalize(initial), true),
  bind: bindHooks(selectorHooks(useAppStore, () => actions)),
});
