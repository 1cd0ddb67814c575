// One store, a selector with a stable result for each read, and actions at module level that set the
// part they change. Those need no hook, and so no subscription.
// https://zustand.docs.pmnd.rs/guides/practice-with-no-store-actions
import { type Actions, bindHooks, createState, defineStore } from "statebench";
import { create } from "zustand";
import {
  EMPTY_CART,
  normalize,
  type State,
  withLines,
  withoutLine,
  withQuantity,
} from "./shared/reducers.ts";
import { selectorHooks } from "./shared/selectors.ts";

export const useAppStore = create<State>()(() => normalize(createState()));
const { setState } = useAppStore;

export const actions: Actions = {
  toggleTheme: () => setState(({ theme }) => ({ theme: theme === "light" ? "dark" : "light" })),
  setUser: (user) => setState(({ session }) => ({ session: { ...session, user } })),
  setLocale: (locale) => setState(({ session }) => ({ session: { ...session, locale } })),
  increment: () => setState(({ counter }) => ({ counter: counter + 1 })),
  changeQuantity: (ids, by) => setState(({ cart }) => ({ cart: withQuantity(cart, ids, by) })),
  addLines: (lines) => setState(({ cart }) => ({ cart: withLines(cart, lines) })),
  removeLine: (id) => setState(({ cart }) => ({ cart: withoutLine(cart, id) })),
  clearCart: () => setState({ cart: EMPTY_CART }),
  setFields: (values) => setState(({ fields }) => ({ fields: { ...fields, ...values } })),
};

export default defineStore({
  load: (initial) => setState(normalize(initial), true),
  bind: bindHooks(selectorHooks(useAppStore, () => actions)),
});
