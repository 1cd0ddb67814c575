// An event that a store reduces, and the store's own context to carry its state to the views.
// https://github.com/garyham/fluxurious#readme
import "./set-immediate.ts";
import { Context, Event, Store } from "fluxurious";
import type { ReactNode } from "react";
import { createState, defineStore, type OwnProps, type ProviderProps } from "statebench";
import { type Action, createActions, normalize, reducer, type State } from "../shared/reducers.ts";
import { propsFor } from "../shared/selectors.ts";

const changed = new Event<Action>("changed");
const store = new Store<State>("app", normalize(createState()));
const context = new Context<State>("app");

changed.subscribe(store.makeSubscriber((action: Action, state) => reducer(state, action)));

const actions = createActions((action) => changed.publish(action));

function Provider({ children }: ProviderProps): ReactNode {
  return <context.Provider store={store}>{children}</context.Provider>;
}

export default defineStore({
  load(initial) {
    store.state = normalize(initial);
  },
  Provider,
  bind({ reads, render }) {
    const show = (own: OwnProps, state: State): ReactNode => render(propsFor(reads, { state, actions }, own));
    if (reads.every((read) => read === "actions")) return (own: OwnProps) => show(own, store.state);
    return (own: OwnProps) => <context.Consumer>{(state) => show(own, state)}</context.Consumer>;
  },
});
