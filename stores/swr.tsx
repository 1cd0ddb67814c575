// SWR's cache as a store. It has no selectors, so each line and field has a key of its own beside that of
// its list, as a detail and a list request would. Actions mutate both, without revalidating.
// https://swr.vercel.app/docs/mutation
import { type ReactNode, useState } from "react";
import {
  type Actions,
  type AppState,
  bindHooks,
  defineStore,
  type Line,
  type ProviderProps,
} from "statebench";
import { type Mutate, SWRConfig, useSWRConfig } from "swr";
import useSWRImmutable from "swr/immutable";
import {
  type Cart,
  EMPTY_CART,
  errorCountOf,
  itemCountOf,
  normalize,
  totalOf,
  withLines,
  withoutLine,
  withQuantity,
} from "./shared/reducers.ts";

type Fields = AppState["fields"];

function cacheOf(initial: AppState): Map<string, { data: unknown }> {
  const { theme, session, counter, cart, fields } = normalize(initial);
  const entries = [
    ...Object.entries({ theme, ...session, counter, cart, "cart/ids": cart.ids, fields }),
    ...initial.cart.map((line) => [`line/${line.id}`, line] as const),
    ...Object.entries(fields).map(([id, value]) => [`field/${id}`, value] as const),
  ];
  return new Map(entries.map(([key, data]) => [key, { data }]));
}

function actionsFor(mutate: Mutate): Actions {
  const update = <Data,>(key: string, change: (data: Data) => Data): void =>
    void mutate(key, change, { revalidate: false });
  return {
    toggleTheme: () => update("theme", (theme) => (theme === "light" ? "dark" : "light")),
    setUser: (user) => update("user", () => user),
    setLocale: (locale) => update("locale", () => locale),
    increment: () => update<number>("counter", (count) => count + 1),
    changeQuantity(ids, by) {
      for (const id of ids) update<Line>(`line/${id}`, (line) => ({ ...line, quantity: line.quantity + by }));
      update<Cart>("cart", (cart) => withQuantity(cart, ids, by));
    },
    addLines(lines) {
      for (const line of lines) update(`line/${line.id}`, () => line);
      update<string[]>("cart/ids", (ids) => [...ids, ...lines.map((line) => line.id)]);
      update<Cart>("cart", (cart) => withLines(cart, lines));
    },
    removeLine(id) {
      update<string[]>("cart/ids", (ids) => ids.filter((other) => other !== id));
      update<Cart>("cart", (cart) => withoutLine(cart, id));
    },
    clearCart() {
      update("cart/ids", () => []);
      update("cart", () => EMPTY_CART);
    },
    setFields(values) {
      for (const [id, value] of Object.entries(values)) update(`field/${id}`, () => value);
      update<Fields>("fields", (fields) => ({ ...fields, ...values }));
    },
  };
}

const made = new WeakMap<Mutate, Actions>();

function useActions(): Actions {
  const { mutate } = useSWRConfig();
  if (!made.has(mutate)) made.set(mutate, actionsFor(mutate));
  return made.get(mutate) as Actions;
}

export const useData = <Data,>(key: string): Data => useSWRImmutable<Data>(key).data;

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [config] = useState(() => ({ provider: () => cacheOf(initial) }));
  return <SWRConfig value={config}>{children}</SWRConfig>;
}

export default defineStore({
  Provider,
  bind: bindHooks({
    theme: () => useData("theme"),
    user: () => useData("user"),
    locale: () => useData("locale"),
    counter: () => useData("counter"),
    lineIds: () => useData("cart/ids"),
    line: (id) => useData(`line/${id}`),
    total: () => totalOf(useData("cart")),
    itemCount: () => itemCountOf(useData("cart")),
    field: (id) => useData(`field/${id}`),
    errorCount: () => errorCountOf(useData("fields")),
    actions: useActions,
  }),
});
