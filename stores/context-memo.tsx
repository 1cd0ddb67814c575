// One context for everything, with a memoized value and memoized actions.
// https://react.dev/reference/react/useContext#optimizing-re-renders-when-passing-objects-and-functions
import { createContext, type ReactNode, useContext, useMemo, useReducer } from "react";
import { bindHooks, defineStore, type ProviderProps } from "statebench";
import { createActions, normalize, reducer } from "./shared/reducers.ts";
import { type App, selectorHooks } from "./shared/selectors.ts";

export const AppContext = createContext<App | null>(null);

export function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  const actions = useMemo(() => createActions(dispatch), []);
  const value = useMemo(() => ({ state, actions }), [state, actions]);
  return <AppContext.Provider value={value}>{children}</AppContext.Provider>;
}

const useApp = (): App => useContext(AppContext) as App;

const hooks = selectorHooks(
  (pick) => pick(useApp().state),
  () => useApp().actions,
);

export default defineStore({ Provider, bind: bindHooks(hooks) });
