// A store for each request. `serverState` is what React Redux gives the components that hydrate later.
// https://react-redux.js.org/api/provider#react-18-ssr-usage
import { type ReactNode, useState } from "react";
import { Provider as ReduxProvider, useDispatch, useSelector } from "react-redux";
import { legacy_createStore as createStore } from "redux";
import { bindHooks, defineStore, type ProviderProps } from "statebench";
import { type Action, createActions, normalize, reducer, type State } from "../shared/reducers.ts";
import { selectorHooks } from "../shared/selectors.ts";

export function Provider({ initial, children }: ProviderProps): ReactNode {
  const [serverState] = useState(() => normalize(initial));
  const [store] = useState(() =>
    createStore((state: State = serverState, action: Action) => reducer(state, action)),
  );
  return (
    <ReduxProvider store={store} serverState={serverState}>
      {children}
    </ReduxProvider>
  );
}

export default defineStore({
  Provider,
  bind: bindHooks(selectorHooks(useSelector, () => createActions(useDispatch()))),
});
