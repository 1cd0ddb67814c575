// A store for each request, whose server snapshot is the state that it started with.
// https://react.dev/reference/react/useSyncExternalStore#adding-support-for-server-rendering
import { useSyncExternalStore } from "react";
import { bindHooks, defineStore } from "statebench";
import { createActions, normalize, reducer, type State } from "../shared/reducers.ts";
import { selectorHooks } from "../shared/selectors.ts";
import { perRequest } from "./per-request.tsx";

const [Provider, useOwn] = perRequest((initial) => {
  const first = normalize(initial);
  const listeners = new Set<() => void>();
  let state = first;
  return {
    first,
    now: () => state,
    subscribe(listener: () => void) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    actions: createActions((action) => {
      state = reducer(state, action);
      for (const listener of listeners) listener();
    }),
  };
});

function useSelector<Value>(select: (state: State) => Value): Value {
  const { subscribe, now, first } = useOwn();
  return useSyncExternalStore(
    subscribe,
    () => select(now()),
    () => select(first),
  );
}

export default defineStore({ Provider, bind: bindHooks(selectorHooks(useSelector, () => useOwn().actions)) });
