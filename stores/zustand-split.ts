// A store for each domain, which is the help that context-split gets: a change runs only that domain's selectors.
// https://zustand.docs.pmnd.rs/apis/create
import { type Actions, bindHooks, createState, defineStore } from "statebench";
import { create } from "zustand";
import {
  EMPTY_CART,
  errorCountOf,
  itemCountOf,
  normalize,
  totalOf,
  withLines,
  withoutLine,
  withQuantity,
} from "./shared/reducers.ts";

const defaults = createState();
export const useTheme = create(() => ({ theme: defaults.theme }));
export const useSession = create(() => defaults.session);
export const useCounter = create(() => ({ count: defaults.counter }));
export const useCart = create(() => EMPTY_CART);
export const useForm = create(() => ({ fields: defaults.fields }));

const actions: Actions = {
  toggleTheme: () => useTheme.setState(({ theme }) => ({ theme: theme === "light" ? "dark" : "light" })),
  setUser: (user) => useSession.setState({ user }),
  setLocale: (locale) => useSession.setState({ locale }),
  increment: () => useCounter.setState(({ count }) => ({ count: count + 1 })),
  changeQuantity: (ids, by) => useCart.setState((cart) => withQuantity(cart, ids, by)),
  addLines: (lines) => useCart.setState((cart) => withLines(cart, lines)),
  removeLine: (id) => useCart.setState((cart) => withoutLine(cart, id)),
  clearCart: () => useCart.setState(EMPTY_CART),
  setFields: (values) => useForm.setState(({ fields }) => ({ fields: { ...fields, ...values } })),
};

export default defineStore({
  load(initial) {
    const { theme, session, counter, cart, fields } = normalize(initial);
    useTheme.setState({ theme });
    useSession.setState(session);
    useCounter.setState({ count: counter });
    useCart.setState(cart);
    useForm.setState({ fields });
  },
  bind: bindHooks({
    theme: () => useTheme((state) => state.theme),
    user: () => useSession((state) => state.user),
    locale: () => useSession((state) => state.locale),
    counter: () => useCounter((state) => state.count),
    lineIds: () => useCart((state) => state.ids),
    line: (id) => useCart((state) => state.byId[id]),
    total: () => useCart(totalOf),
    itemCount: () => useCart(itemCountOf),
    field: (id) => useForm((state) => state.fields[id]),
    errorCount: () => useForm((state) => errorCountOf(state.fields)),
    actions: () => actions,
  }),
});
