// The query cache as a store: a query for each domain, written with setQueryData and read through `select`.
// https://tanstack.com/query/latest/docs/framework/react/guides/render-optimizations
import { QueryClient, QueryClientProvider, skipToken, useQuery } from "@tanstack/react-query";
import { type ReactNode, useCallback } from "react";
import { type Actions, bindHooks, defineStore, type ProviderProps } from "statebench";
import {
  type Cart,
  EMPTY_CART,
  errorCountOf,
  itemCountOf,
  normalize,
  type State,
  totalOf,
  withLines,
  withoutLine,
  withQuantity,
} from "./shared/reducers.ts";

// Nothing is fetched, so nothing goes stale or is collected.
const client = new QueryClient({
  defaultOptions: {
    queries: { queryFn: skipToken, staleTime: Number.POSITIVE_INFINITY, gcTime: Number.POSITIVE_INFINITY },
  },
});

function update<Key extends keyof State>(key: Key, change: (data: State[Key]) => State[Key]): void {
  client.setQueryData([key], change);
}

export function useData<Key extends keyof State, Value = State[Key]>(
  key: Key,
  select?: (data: State[Key]) => Value,
): Value {
  return useQuery({ queryKey: [key], select }).data;
}

const actions: Actions = {
  toggleTheme: () => update("theme", (theme) => (theme === "light" ? "dark" : "light")),
  setUser: (user) => update("session", (session) => ({ ...session, user })),
  setLocale: (locale) => update("session", (session) => ({ ...session, locale })),
  increment: () => update("counter", (count) => count + 1),
  changeQuantity: (ids, by) => update("cart", (cart) => withQuantity(cart, ids, by)),
  addLines: (lines) => update("cart", (cart) => withLines(cart, lines)),
  removeLine: (id) => update("cart", (cart) => withoutLine(cart, id)),
  clearCart: () => update("cart", () => EMPTY_CART),
  setFields: (values) => update("fields", (fields) => ({ ...fields, ...values })),
};

// A `select` that keeps its identity runs only when the data changes.
const selectUser = (session: State["session"]): string => session.user;
const selectLocale = (session: State["session"]): string => session.locale;
const selectIds = (cart: Cart): Cart["ids"] => cart.ids;

function Provider({ children }: ProviderProps): ReactNode {
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

export default defineStore({
  load(initial) {
    client.clear();
    for (const [key, data] of Object.entries(normalize(initial))) client.setQueryData([key], data);
  },
  Provider,
  bind: bindHooks({
    theme: () => useData("theme"),
    user: () => useData("session", selectUser),
    locale: () => useData("session", selectLocale),
    counter: () => useData("counter"),
    lineIds: () => useData("cart", selectIds),
    line: (id) =>
      useData(
        "cart",
        useCallback((cart: Cart) => cart.byId[id], [id]),
      ),
    total: () => useData("cart", totalOf),
    itemCount: () => useData("cart", itemCountOf),
    field: (id) =>
      useData(
        "fields",
        useCallback((fields: State["fields"]) => fields[id], [id]),
      ),
    errorCount: () => useData("fields", errorCountOf),
    actions: () => actions,
  }),
});
