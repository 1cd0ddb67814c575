// A store with no library: a variable, a set of listeners and useSyncExternalStore.
// https://react.dev/reference/react/useSyncExternalStore
import { useSyncExternalStore } from "react";
import { bindHooks, defineStore } from "statebench";
import { createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

let state: State;
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const actions = createActions((action) => {
  state = reducer(state, action);
  for (const listener of listeners) listener();
});

function useSelector<Value>(select: (state: State) => Value): Value {
  return useSyncExternalStore(subscribe, () => select(state));
}

export default defineStore({
  load(initial) {
    state = normalize(initial);
  },
  bind: bindHooks(selectorHooks(useSelector, () => actions)),
});
