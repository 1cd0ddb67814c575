// One store, changed by functions at module level, and a selector for each read.
// https://tanstack.com/store/latest/docs/framework/react/quick-start
import { createStore, useSelector } from "@tanstack/react-store";
import { type Actions, bindHooks, createState, defineStore } from "statebench";
import { EMPTY_CART, normalize, withLines, withoutLine, withQuantity } from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

export const store = createStore(normalize(createState()));

const actions: Actions = {
  toggleTheme: () =>
    store.setState((state) => ({ ...state, theme: state.theme === "light" ? "dark" : "light" })),
  setUser: (user) => store.setState((state) => ({ ...state, session: { ...state.session, user } })),
  setLocale: (locale) => store.setState((state) => ({ ...state, session: { ...state.session, locale } })),
  increment: () => store.setState((state) => ({ ...state, counter: state.counter + 1 })),
  changeQuantity: (ids, by) =>
    store.setState((state) => ({ ...state, cart: withQuantity(state.cart, ids, by) })),
  addLines: (lines) => store.setState((state) => ({ ...state, cart: withLines(state.cart, lines) })),
  removeLine: (id) => store.setState((state) => ({ ...state, cart: withoutLine(state.cart, id) })),
  clearCart: () => store.setState((state) => ({ ...state, cart: EMPTY_CART })),
  setFields: (values) => store.setState((state) => ({ ...state, fields: { ...state.fields, ...values } })),
};

export default defineStore({
  load: (initial) => store.setState(() => normalize(initial)),
  bind: bindHooks(
    selectorHooks(
      (select) => useSelector(store, select),
      () => actions,
    ),
  ),
});
