// One store with a transition for each event, sent through `trigger`, and a selector for each read.
// https://stately.ai/docs/xstate-store
import { createStore, useSelector } from "@xstate/store-react";
import { type Actions, type AppState, bindHooks, createState, defineStore, type Line } from "statebench";
import {
  EMPTY_CART,
  normalize,
  type State,
  withLines,
  withoutLine,
  withQuantity,
} from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

export const store = createStore({
  context: normalize(createState()),
  on: {
    loaded: (_: State, { initial }: { initial: AppState }) => normalize(initial),
    themeToggled: (state: State): State => ({ ...state, theme: state.theme === "light" ? "dark" : "light" }),
    sessionChanged: (state: State, { session }: { session: Partial<State["session"]> }) => ({
      ...state,
      session: { ...state.session, ...session },
    }),
    incremented: (state: State) => ({ ...state, counter: state.counter + 1 }),
    quantityChanged: (state: State, { ids, by }: { ids: readonly string[]; by: number }) => ({
      ...state,
      cart: withQuantity(state.cart, ids, by),
    }),
    linesAdded: (state: State, { lines }: { lines: readonly Line[] }) => ({
      ...state,
      cart: withLines(state.cart, lines),
    }),
    lineRemoved: (state: State, { id }: { id: string }) => ({ ...state, cart: withoutLine(state.cart, id) }),
    cleared: (state: State) => ({ ...state, cart: EMPTY_CART }),
    fieldsChanged: (state: State, { values }: { values: State["fields"] }) => ({
      ...state,
      fields: { ...state.fields, ...values },
    }),
  },
});

const { trigger } = store;

const actions: Actions = {
  toggleTheme: () => trigger.themeToggled(),
  setUser: (user) => trigger.sessionChanged({ session: { user } }),
  setLocale: (locale) => trigger.sessionChanged({ session: { locale } }),
  increment: () => trigger.incremented(),
  changeQuantity: (ids, by) => trigger.quantityChanged({ ids, by }),
  addLines: (lines) => trigger.linesAdded({ lines }),
  removeLine: (id) => trigger.lineRemoved({ id }),
  clearCart: () => trigger.cleared(),
  setFields: (values) => trigger.fieldsChanged({ values }),
};

export default defineStore({
  load: (initial) => trigger.loaded({ initial }),
  bind: bindHooks(
    selectorHooks(
      (select) => useSelector(store, ({ context }) => select(context)),
      () => actions,
    ),
  ),
});
