// One context for everything, with its value written inline.
// https://react.dev/reference/react/useContext
import { createContext, type ReactNode, useContext, useReducer } from "react";
import { type Actions, bindHooks, defineStore, type ProviderProps } from "statebench";
import { createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { type App, selectorHooks } from "./shared/selectors.ts";

const AppContext = createContext<App | null>(null);

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  return (
    <AppContext.Provider value={{ state, actions: createActions(dispatch) }}>{children}</AppContext.Provider>
  );
}

function useAppState<Value>(pick: (state: State) => Value): Value {
  return pick((useContext(AppContext) as App).state);
}

function useActions(): Actions {
  return (useContext(AppContext) as App).actions;
}

export default defineStore({ Provider, bind: bindHooks(selectorHooks(useAppState, useActions)) });
