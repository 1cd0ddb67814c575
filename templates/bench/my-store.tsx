// A store with no library. Put yours in its place: keep the actions and the hooks, and change how
// state is held and read.
import { useSyncExternalStore } from "react";
import { type Actions, type AppState, bindHooks, defineStore, isInvalid, type Line } from "statebench";

interface State extends Omit<AppState, "cart"> {
  lineIds: string[];
  lines: Map<string, Line>;
}

let state: State;
const listeners = new Set<() => void>();

function update(changes: Partial<State>): void {
  state = { ...state, ...changes };
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function useSelector<Value>(select: () => Value): Value {
  return useSyncExternalStore(subscribe, select);
}

/** Totals are derived from the lines, once for each change of them. */
function sumOfLines(amount: (line: Line) => number): () => number {
  let from: State["lines"];
  let sum = 0;
  return () => {
    if (from !== state.lines)
      sum = [...state.lines.values()].reduce((total, line) => total + amount(line), 0);
    from = state.lines;
    return sum;
  };
}
const total = sumOfLines((line) => line.price * line.quantity);
const itemCount = sumOfLines((line) => line.quantity);

const actions: Actions = {
  toggleTheme: () => update({ theme: state.theme === "light" ? "dark" : "light" }),
  setUser: (user) => update({ session: { ...state.session, user } }),
  setLocale: (locale) => update({ session: { ...state.session, locale } }),
  increment: () => update({ counter: state.counter + 1 }),
  changeQuantity(ids, by) {
    const lines = new Map(state.lines);
    for (const id of ids) {
      const line = lines.get(id) as Line;
      lines.set(id, { ...line, quantity: line.quantity + by });
    }
    update({ lines });
  },
  addLines(added) {
    const lines = new Map(state.lines);
    for (const line of added) lines.set(line.id, line);
    update({ lines, lineIds: [...lines.keys()] });
  },
  removeLine(id) {
    const lines = new Map(state.lines);
    lines.delete(id);
    update({ lines, lineIds: [...lines.keys()] });
  },
  clearCart: () => update({ lines: new Map(), lineIds: [] }),
  setFields: (values) => update({ fields: { ...state.fields, ...values } }),
};

export default defineStore({
  title: "My store",
  load({ cart, ...rest }) {
    state = { ...rest, lineIds: [], lines: new Map() };
    actions.addLines(cart);
  },
  bind: bindHooks({
    theme: () => useSelector(() => state.theme),
    user: () => useSelector(() => state.session.user),
    locale: () => useSelector(() => state.session.locale),
    counter: () => useSelector(() => state.counter),
    lineIds: () => useSelector(() => state.lineIds),
    line: (id) => useSelector(() => state.lines.get(id)),
    total: () => useSelector(total),
    itemCount: () => useSelector(itemCount),
    field: (id) => useSelector(() => state.fields[id]),
    errorCount: () => useSelector(() => Object.values(state.fields).filter(isInvalid).length),
    actions: () => actions,
  }),
});
