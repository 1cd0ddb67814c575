// A correct store with a known fault planted in it, for the calibration and the tests.
import { useSyncExternalStore } from "react";
import { bindHooks, defineStore, type Hooks, type Store } from "statebench";
import { type Action, createActions, normalize, reducer, type State } from "../stores/shared/reducers.ts";
import { selectorHooks } from "../stores/shared/selectors.ts";

export interface Plant {
  /** Stands between an action and the store. `apply` carries it out. */
  onAction?(apply: () => void, action: Action): void;
  onLoad?(state: State): void;
  hooks?(correct: Hooks): Partial<Hooks>;
}

export function spin(ms: number): void {
  const end = performance.now() + ms;
  while (performance.now() < end);
}

export function plantedStore({ onAction = (apply) => apply(), onLoad, hooks }: Plant = {}): Store {
  let state: State;
  const listeners = new Set<() => void>();

  function subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  const actions = createActions((action) =>
    onAction(() => {
      state = reducer(state, action);
      for (const listener of listeners) listener();
    }, action),
  );
  const correct = selectorHooks(
    function useSelector(select) {
      return useSyncExternalStore(subscribe, () => select(state));
    },
    () => actions,
  );

  return defineStore({
    load(initial) {
      state = normalize(initial);
      onLoad?.(state);
    },
    bind: bindHooks({ ...correct, ...hooks?.(correct) }),
  });
}
