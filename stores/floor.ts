// Not an approach to adopt: the least that React can do for an update. Each component keeps local
// state, and each action calls exactly the setters of the values that it changed.
// https://react.dev/reference/react/useState
import { useEffect, useState } from "react";
import { type Actions, bindHooks, defineStore, isInvalid, type Line } from "statebench";

type Setter = (value: unknown) => void;

const values = new Map<string, unknown>();
const setters = new Map<string, Set<Setter>>();

const get = <Value>(key: string): Value => values.get(key) as Value;

function set(key: string, value: unknown): void {
  if (values.get(key) === value) return;
  values.set(key, value);
  for (const setter of setters.get(key) ?? []) setter(value);
}

const add = (key: string, amount: number): void => set(key, get<number>(key) + amount);

function useValue<Value>(key: string): Value {
  const [value, setValue] = useState(values.get(key));
  // Wired once: only a change between the first render and this effect can have been missed.
  useEffect(() => {
    const wired = setters.get(key) ?? new Set();
    setters.set(key, wired.add(setValue));
    if (values.get(key) !== value) setValue(values.get(key));
    return () => {
      wired.delete(setValue);
    };
  }, [key]);
  return value as Value;
}

function addToTotals(line: Line, quantity: number): void {
  add("total", line.price * quantity);
  add("itemCount", quantity);
}

const actions: Actions = {
  toggleTheme: () => set("theme", get("theme") === "light" ? "dark" : "light"),
  setUser: (user) => set("user", user),
  setLocale: (locale) => set("locale", locale),
  increment: () => add("counter", 1),
  changeQuantity(ids, by) {
    for (const id of ids) {
      const line = get<Line>(`line:${id}`);
      set(`line:${id}`, { ...line, quantity: line.quantity + by });
      addToTotals(line, by);
    }
  },
  addLines(lines) {
    for (const line of lines) {
      set(`line:${line.id}`, line);
      addToTotals(line, line.quantity);
    }
    set("lineIds", [...get<string[]>("lineIds"), ...lines.map((line) => line.id)]);
  },
  removeLine(id) {
    const line = get<Line>(`line:${id}`);
    addToTotals(line, -line.quantity);
    set(
      "lineIds",
      get<string[]>("lineIds").filter((other) => other !== id),
    );
  },
  clearCart() {
    set("lineIds", []);
    set("total", 0);
    set("itemCount", 0);
  },
  setFields(changes) {
    for (const [id, value] of Object.entries(changes)) {
      add("errorCount", Number(isInvalid(value)) - Number(isInvalid(get(`field:${id}`))));
      set(`field:${id}`, value);
    }
  },
};

export default defineStore({
  load({ theme, session, counter, cart, fields }) {
    values.clear();
    setters.clear();
    const start = { theme, ...session, counter, lineIds: [], total: 0, itemCount: 0, errorCount: 0 };
    for (const [key, value] of Object.entries(start)) set(key, value);
    actions.addLines(cart);
    actions.setFields(fields);
  },
  bind: bindHooks({
    theme: () => useValue("theme"),
    user: () => useValue("user"),
    locale: () => useValue("locale"),
    counter: () => useValue("counter"),
    lineIds: () => useValue("lineIds"),
    line: (id) => useValue(`line:${id}`),
    total: () => useValue("total"),
    itemCount: () => useValue("itemCount"),
    field: (id) => useValue(`field:${id}`),
    errorCount: () => useValue("errorCount"),
    actions: () => actions,
  }),
});
