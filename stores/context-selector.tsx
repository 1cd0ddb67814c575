// One context, read through selectors. Actions go through useContextUpdate, so that transitions work.
// https://github.com/dai-shi/use-context-selector#usecontextupdate
import { createContext as createPlainContext, type ReactNode, useContext, useMemo, useReducer } from "react";
import { type Actions, bindHooks, defineStore, type ProviderProps } from "statebench";
import { createContext, useContextSelector, useContextUpdate } from "use-context-selector";
import { createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

type Update = ReturnType<typeof useContextUpdate>;

const StateContext = createContext<State | null>(null);
const ActionsContext = createPlainContext<((update: Update) => Actions) | null>(null);

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  // `update` exists only below the provider, and is the same for all. The first view to ask makes the actions.
  const actionsWith = useMemo(() => {
    let actions: Actions | undefined;
    return (update: Update): Actions => {
      actions ??= createActions((action) => update(() => dispatch(action)));
      return actions;
    };
  }, []);
  return (
    <ActionsContext.Provider value={actionsWith}>
      <StateContext.Provider value={state}>{children}</StateContext.Provider>
    </ActionsContext.Provider>
  );
}

const hooks = selectorHooks(
  (select) => useContextSelector(StateContext, (state) => select(state as State)),
  () => (useContext(ActionsContext) as (update: Update) => Actions)(useContextUpdate(StateContext)),
);

export default defineStore({ Provider, bind: bindHooks(hooks) });
