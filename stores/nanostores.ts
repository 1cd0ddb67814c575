// Atoms for single values, maps whose readers listen to their own key, and computed totals.
// https://github.com/nanostores/nanostores#maps
import { useStore } from "@nanostores/react";
import { atom, batch, computed, type MapStore, map, type Store } from "nanostores";
import {
  type Actions,
  type AppState,
  bindHooks,
  createState,
  defineStore,
  isInvalid,
  type Line,
} from "statebench";

const defaults = createState();
const $theme = atom(defaults.theme);
const $session = map(defaults.session);
const $counter = atom(0);
const $lineIds = atom<readonly string[]>([]);
const $lines = map<Record<string, Line | undefined>>({});
const $fields = map<AppState["fields"]>({});

const sumOf = (amount: (line: Line) => number): Store<number> =>
  computed($lines, (lines) => Object.values(lines).reduce((sum, line) => sum + amount(line as Line), 0));
const $total = sumOf((line) => line.price * line.quantity);
const $itemCount = sumOf((line) => line.quantity);
const $errorCount = computed($fields, (fields) => Object.values(fields).filter(isInvalid).length);

const byId = (lines: readonly Line[]): Record<string, Line> =>
  Object.fromEntries(lines.map((line) => [line.id, line]));

/** setKey copies the map each time, so several keys go in one `set`. */
function merge<Value>(store: MapStore<Record<string, Value>>, entries: [string, Value][]): void {
  const [only] = entries;
  if (only && entries.length === 1) store.setKey(...only);
  else store.set({ ...store.get(), ...Object.fromEntries(entries) });
}

const actions: Actions = {
  toggleTheme: () => $theme.set($theme.get() === "light" ? "dark" : "light"),
  setUser: (user) => $session.setKey("user", user),
  setLocale: (locale) => $session.setKey("locale", locale),
  increment: () => $counter.set($counter.get() + 1),
  changeQuantity(ids, by) {
    const lines = ids.map((id) => $lines.get()[id] as Line);
    merge(
      $lines,
      lines.map((line) => [line.id, { ...line, quantity: line.quantity + by }]),
    );
  },
  addLines: (lines) =>
    batch(() => {
      merge(
        $lines,
        lines.map((line) => [line.id, line]),
      );
      $lineIds.set([...$lineIds.get(), ...lines.map((line) => line.id)]);
    }),
  removeLine(id) {
    $lineIds.set($lineIds.get().filter((other) => other !== id));
    $lines.setKey(id, undefined);
  },
  clearCart() {
    $lineIds.set([]);
    $lines.set({});
  },
  setFields: (values) => merge($fields, Object.entries(values)),
};

/** `deps` keeps the subscription from being made anew for each render's list of keys. */
function useKey<Value extends object, Key extends keyof Value & string>(
  store: Store<Value>,
  key: Key,
): Value[Key] {
  return useStore(store, { keys: [key], deps: [key] })[key];
}

export default defineStore({
  load({ theme, session, counter, cart, fields }) {
    $theme.set(theme);
    $session.set(session);
    $counter.set(counter);
    $lineIds.set(cart.map((line) => line.id));
    $lines.set(byId(cart));
    $fields.set(fields);
  },
  bind: bindHooks({
    theme: () => useStore($theme),
    user: () => useKey($session, "user"),
    locale: () => useKey($session, "locale"),
    counter: () => useStore($counter),
    lineIds: () => useStore($lineIds),
    line: (id) => useKey($lines, id),
    total: () => useStore($total),
    itemCount: () => useStore($itemCount),
    field: (id) => useKey($fields, id),
    errorCount: () => useStore($errorCount),
    actions: () => actions,
  }),
});
