// One context, read through selectors, with the actions in a plain context beside it.
// https://github.com/dai-shi/use-context-selector#usage
import { createContext as createPlainContext, type ReactNode, useContext, useMemo, useReducer } from "react";
import { type Actions, bindHooks, defineStore, type ProviderProps, type Store } from "statebench";
import { createContext, useContextSelector, useContextUpdate } from "use-context-selector";
import { createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

const StateContext = createContext<State | null>(null);
const ActionsContext = createPlainContext<Actions | null>(null);

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  const actions = useMemo(() => createActions(dispatch), []);
  return (
    <ActionsContext.Provider value={actions}>
      <StateContext.Provider value={state}>{children}</StateContext.Provider>
    </ActionsContext.Provider>
  );
}

const hooks = selectorHooks(
  (select) => useContextSelector(StateContext, (state) => select(state as State)),
  () => useContext(ActionsContext) as Actions,
);

export default defineStore({ Provider, bind: bindHooks(hooks) });

function useConcurrentActions(): Actions {
  const update = useContextUpdate(StateContext);
  const actions = useContext(ActionsContext) as Actions;
  return useMemo(() => {
    const wrapped = Object.entries(actions).map(([name, action]) => [
      name,
      (...args: unknown[]) => update(() => action(...args)),
    ]);
    return Object.fromEntries(wrapped);
  }, [update, actions]);
}

// The library asks for useContextUpdate under concurrent rendering only. It doubles the renders of an update.
export const concurrentStore = (): Store =>
  defineStore({ Provider, bind: bindHooks({ ...hooks, actions: useConcurrentActions }) });
