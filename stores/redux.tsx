// Redux with a hand-written reducer: normalized entities, a parent that passes ids, memoized totals.
// https://redux.js.org/tutorials/fundamentals/part-5-ui-react
import type { ReactNode } from "react";
import { Provider as ReduxProvider, useSelector } from "react-redux";
import { legacy_createStore as createStore } from "redux";
import { bindHooks, createState, defineStore, type ProviderProps } from "statebench";
import { type Action, createActions, normalize, reducer, type State } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

type Loaded = { type: "app/loaded"; state: State };

export const store = createStore((state: State = normalize(createState()), action: Action | Loaded) =>
  action.type === "app/loaded" ? action.state : reducer(state, action),
);

export const actions = createActions(store.dispatch);

function Provider({ children }: ProviderProps): ReactNode {
  return <ReduxProvider store={store}>{children}</ReduxProvider>;
}

export default defineStore({
  load: (initial) => void store.dispatch({ type: "app/loaded", state: normalize(initial) }),
  Provider,
  bind: bindHooks(selectorHooks(useSelector, () => actions)),
});
