// Selectors by name, for stores that feed a view without hooks or with one generic hook.
import type { Actions, Hooks, OwnProps, ReadName, Reads, ViewProps } from "statebench";
import { errorCountOf, itemCountOf, type State, totalOf } from "./reducers.ts";

export type StateRead = Exclude<ReadName, "actions">;

export const selectors: { [Name in StateRead]: (state: State, id: string) => Reads[Name] } = {
  theme: (state) => state.theme,
  user: (state) => state.session.user,
  locale: (state) => state.session.locale,
  counter: (state) => state.counter,
  lineIds: (state) => state.cart.ids,
  line: (state, id) => state.cart.byId[id],
  total: (state) => totalOf(state.cart),
  itemCount: (state) => itemCountOf(state.cart),
  field: (state, id) => state.fields[id],
  errorCount: (state) => errorCountOf(state.fields),
};

/** The part of the state that each read depends on. */
export const domainOf: Record<StateRead, keyof State> = {
  theme: "theme",
  user: "session",
  locale: "session",
  counter: "counter",
  lineIds: "cart",
  line: "cart",
  total: "cart",
  itemCount: "cart",
  field: "fields",
  errorCount: "fields",
};

export interface App {
  state: State;
  actions: Actions;
}

/** A view's own props, and everything that it reads. */
export function propsFor(reads: readonly ReadName[], { state, actions }: App, own: OwnProps): ViewProps {
  const props: Record<string, unknown> = { ...own };
  for (const read of reads)
    props[read] = read === "actions" ? actions : selectors[read](state, own.id as string);
  return props;
}

/** The hooks of a store that is read through one selector hook. */
export function selectorHooks(
  useSelector: <Value>(select: (state: State) => Value) => Value,
  useActions: () => Actions,
): Hooks {
  return {
    theme: () => useSelector((state) => state.theme),
    user: () => useSelector((state) => state.session.user),
    locale: () => useSelector((state) => state.session.locale),
    counter: () => useSelector((state) => state.counter),
    lineIds: () => useSelector((state) => state.cart.ids),
    line: (id) => useSelector((state) => state.cart.byId[id]),
    total: () => useSelector((state) => totalOf(state.cart)),
    itemCount: () => useSelector((state) => itemCountOf(state.cart)),
    field: (id) => useSelector((state) => state.fields[id]),
    errorCount: () => useSelector((state) => errorCountOf(state.fields)),
    actions: useActions,
  };
}
