// One store, read through its own `connect`. It cannot be reset, so each `load` makes a new one, and each
// view is connected anew to that.
// https://github.com/didierfranc/react-waterfall#readme
import type { ComponentType, ReactNode } from "react";
import createStore, { type Waterfall } from "react-waterfall";
import { defineStore, type OwnProps, type ProviderProps, type ViewProps } from "statebench";
import { type Action, createActions, normalize, reducer, type State } from "../shared/reducers.ts";
import { propsFor } from "../shared/selectors.ts";

let store: Waterfall<State, Action>;

const actions = createActions((action) => void store.actions.apply(action));

function Provider({ children }: ProviderProps): ReactNode {
  return <store.Provider>{children}</store.Provider>;
}

export default defineStore({
  load(initial) {
    store = createStore({
      initialState: normalize(initial),
      actionsCreators: { apply: (state, _actions, action: Action) => reducer(state, action) },
    });
  },
  Provider,
  bind({ reads, View }) {
    if (reads.every((read) => read === "actions")) return (own: OwnProps) => View({ ...own, actions });
    const connected = new WeakMap<object, ComponentType<OwnProps>>();
    const mapState = (state: State, { id }: OwnProps): ViewProps =>
      propsFor(reads, { state, actions }, { id });
    return (own: OwnProps) => {
      const Connected = connected.get(store) ?? store.connect(mapState)(View);
      connected.set(store, Connected);
      return <Connected {...own} />;
    };
  },
});
