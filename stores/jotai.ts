// An atom for each value, each row and each field, derived atoms for the totals, and write-only atoms
// for changes that touch several, so that the totals are derived once a change.
// https://jotai.org/docs/guides/atoms-in-atom
import { atom, getDefaultStore, type PrimitiveAtom, useAtomValue } from "jotai";
import {
  type Actions,
  type AppState,
  bindHooks,
  defineStore,
  isInvalid,
  type Line,
  type Theme,
} from "statebench";

const themeAtom = atom<Theme>("light");
const userAtom = atom("");
const localeAtom = atom("");
const counterAtom = atom(0);
const lineIdsAtom = atom<readonly string[]>([]);
const fieldIdsAtom = atom<readonly string[]>([]);

// Found by id, as in an atom family: a row depends on its own atom and on nothing else.
const lineAtoms = new Map<string, PrimitiveAtom<Line>>();
const fieldAtoms = new Map<string, PrimitiveAtom<string>>();
export const lineAtom = (id: string) => lineAtoms.get(id) as PrimitiveAtom<Line>;
export const fieldAtom = (id: string) => fieldAtoms.get(id) as PrimitiveAtom<string>;

const linesAtom = atom((get) => get(lineIdsAtom).map((id) => get(lineAtom(id))));
const totalAtom = atom((get) => get(linesAtom).reduce((sum, line) => sum + line.price * line.quantity, 0));
const itemCountAtom = atom((get) => get(linesAtom).reduce((sum, line) => sum + line.quantity, 0));
const errorCountAtom = atom((get) => get(fieldIdsAtom).filter((id) => isInvalid(get(fieldAtom(id)))).length);

const changeQuantityAtom = atom(null, (_get, set, ids: readonly string[], by: number) => {
  for (const id of ids) set(lineAtom(id), (line) => ({ ...line, quantity: line.quantity + by }));
});

const setFieldsAtom = atom(null, (_get, set, values: AppState["fields"]) => {
  for (const [id, value] of Object.entries(values)) set(fieldAtom(id), value);
});

const store = getDefaultStore();

const actions: Actions = {
  toggleTheme: () => store.set(themeAtom, (theme) => (theme === "light" ? "dark" : "light")),
  setUser: (user) => store.set(userAtom, user),
  setLocale: (locale) => store.set(localeAtom, locale),
  increment: () => store.set(counterAtom, (count) => count + 1),
  changeQuantity: (ids, by) => store.set(changeQuantityAtom, ids, by),
  addLines(lines) {
    for (const line of lines) lineAtoms.set(line.id, atom(line));
    store.set(lineIdsAtom, (ids) => [...ids, ...lines.map((line) => line.id)]);
  },
  removeLine(id) {
    store.set(lineIdsAtom, (ids) => ids.filter((other) => other !== id));
    lineAtoms.delete(id);
  },
  clearCart() {
    store.set(lineIdsAtom, []);
    lineAtoms.clear();
  },
  setFields: (values) => store.set(setFieldsAtom, values),
};

export default defineStore({
  load({ theme, session, counter, cart, fields }) {
    store.set(themeAtom, theme);
    store.set(userAtom, session.user);
    store.set(localeAtom, session.locale);
    store.set(counterAtom, counter);
    actions.clearCart();
    actions.addLines(cart);
    fieldAtoms.clear();
    for (const [id, value] of Object.entries(fields)) fieldAtoms.set(id, atom(value));
    store.set(fieldIdsAtom, Object.keys(fields));
  },
  bind: bindHooks({
    theme: () => useAtomValue(themeAtom),
    user: () => useAtomValue(userAtom),
    locale: () => useAtomValue(localeAtom),
    counter: () => useAtomValue(counterAtom),
    lineIds: () => useAtomValue(lineIdsAtom),
    line: (id) => useAtomValue(lineAtom(id)),
    total: () => useAtomValue(totalAtom),
    itemCount: () => useAtomValue(itemCountAtom),
    field: (id) => useAtomValue(fieldAtom(id)),
    errorCount: () => useAtomValue(errorCountAtom),
    actions: () => actions,
  }),
});
