// A container for each domain, read through Subscribe.
// https://github.com/jamiebuilds/unstated#readme
import type { ReactNode } from "react";
import { defineStore, type OwnProps, type ProviderProps } from "statebench";
import { Container, Subscribe, Provider as UnstatedProvider } from "unstated";
import { createActions, normalize, reducer, type State } from "../shared/reducers.ts";
import { domainOf, propsFor } from "../shared/selectors.ts";

type Domain = keyof State;

// Each container's state has its own domain as its only key, which is all that its actions touch.
const containers: Record<Domain, Container<State>> = {
  theme: new Container(),
  session: new Container(),
  counter: new Container(),
  cart: new Container(),
  fields: new Container(),
};

const actions = createActions((action) => {
  const domain = action.type.split("/")[0] as Domain;
  containers[domain].setState((state) => reducer(state, action));
});

function Provider({ children }: ProviderProps): ReactNode {
  return <UnstatedProvider>{children}</UnstatedProvider>;
}

export default defineStore({
  load(initial) {
    const state = normalize(initial);
    for (const domain of Object.keys(containers) as Domain[]) {
      containers[domain].state = { [domain]: state[domain] } as unknown as State;
    }
  },
  Provider,
  bind({ reads, render }) {
    const to = [...new Set(reads.flatMap((read) => (read === "actions" ? [] : containers[domainOf[read]])))];
    const show = (own: OwnProps): ReactNode =>
      render(propsFor(reads, { state: Object.assign({}, ...to.map(({ state }) => state)), actions }, own));
    return to.length === 0 ? show : (own: OwnProps) => <Subscribe to={to}>{() => show(own)}</Subscribe>;
  },
});
