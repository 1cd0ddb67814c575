// One observable context, streamed to each component by property path, and changed by partial states.
// https://react-observable-context.js.org/getting-started
import { createEagleEye, type ObservableContext } from "@webkrafters/react-observable-context";
import { useMemo } from "react";
import { type Actions, bindHooks, defineStore, type Line, type Theme } from "statebench";
import { type Cart, errorCountOf, itemCountOf, normalize, type State, totalOf } from "./shared/reducers.ts";

let context: ObservableContext<State>;

const set = (changes: object): void => context.store.setState(changes);
const get = (...paths: string[]): State => context.store.getState(paths);
const byId = <Value>(
  ids: readonly string[],
  make: (id: string, index: number) => Value,
): Record<string, Value> => Object.fromEntries(ids.map((id, index) => [id, make(id, index)]));

const actions: Actions = {
  toggleTheme: () => set({ theme: get("theme").theme === "light" ? "dark" : "light" }),
  setUser: (user) => set({ session: { user } }),
  setLocale: (locale) => set({ session: { locale } }),
  increment: () => set({ counter: { "@@SET": (count: number) => count + 1 } }),
  changeQuantity: (ids, by) =>
    set({
      cart: { byId: byId(ids, () => ({ quantity: { "@@SET": (quantity: number) => quantity + by } })) },
    }),
  addLines(lines) {
    const ids = lines.map((line) => line.id);
    set({ cart: { ids: { "@@PUSH": ids }, byId: byId(ids, (_, index) => lines[index]) } });
  },
  removeLine: (id) =>
    set({
      cart: {
        ids: { "@@SET": (ids: string[]) => ids.filter((other) => other !== id) },
        byId: { "@@DELETE": [id] },
      },
    }),
  clearCart: () => set({ cart: { ids: { "@@REPLACE": [] }, byId: { "@@REPLACE": {} } } }),
  setFields: (values) => set({ fields: values }),
};

export function usePath<Value>(path: string): Value {
  return context.useStream(useMemo(() => ({ value: path }), [path])).data.value as Value;
}

export default defineStore({
  load(initial) {
    context?.dispose();
    context = createEagleEye(normalize(initial));
  },
  bind: bindHooks({
    theme: () => usePath<Theme>("theme"),
    user: () => usePath("session.user"),
    locale: () => usePath("session.locale"),
    counter: () => usePath("counter"),
    lineIds: () => usePath("cart.ids"),
    line: (id) => usePath<Line>(`cart.byId.${id}`),
    total: () => totalOf(usePath<Cart>("cart")),
    itemCount: () => itemCountOf(usePath<Cart>("cart")),
    field: (id) => usePath(`fields.${id}`),
    errorCount: () => errorCountOf(usePath("fields")),
    actions: () => actions,
  }),
});
