// A signal for each value, row and field, computed totals, and bulk changes in a batch. Components read
// `.value`, and the Babel transform subscribes them.
// https://github.com/preactjs/signals/tree/main/packages/react#react-integration
import { batch, computed, type Signal, signal } from "@preact/signals-react";
import type { ReactNode } from "react";
import {
  type Actions,
  bindHooks,
  defineStore,
  type Hooks,
  isInvalid,
  type Line,
  type OwnProps,
  type Theme,
} from "statebench";

export const buildPlugins = ["babel:@preact/signals-react-transform"];

const theme = signal<Theme>("light");
const user = signal("");
const locale = signal("");
const counter = signal(0);
const lineIds = signal<readonly string[]>([]);
const fieldIds = signal<readonly string[]>([]);

// Found by id, so that a row depends on its own signal and on nothing else.
const lines = new Map<string, Signal<Line>>();
const fields = new Map<string, Signal<string>>();
const lineOf = (id: string) => lines.get(id) as Signal<Line>;
const fieldOf = (id: string) => fields.get(id) as Signal<string>;

const allLines = computed(() => lineIds.value.map((id) => lineOf(id).value));
const total = computed(() => allLines.value.reduce((sum, line) => sum + line.price * line.quantity, 0));
const itemCount = computed(() => allLines.value.reduce((sum, line) => sum + line.quantity, 0));
const errorCount = computed(() => fieldIds.value.filter((id) => isInvalid(fieldOf(id).value)).length);

const actions: Actions = {
  toggleTheme() {
    theme.value = theme.value === "light" ? "dark" : "light";
  },
  setUser(name) {
    user.value = name;
  },
  setLocale(name) {
    locale.value = name;
  },
  increment() {
    counter.value++;
  },
  changeQuantity: (ids, by) =>
    batch(() => {
      for (const line of ids.map(lineOf)) line.value = { ...line.value, quantity: line.value.quantity + by };
    }),
  addLines(added) {
    for (const line of added) lines.set(line.id, signal(line));
    lineIds.value = [...lineIds.value, ...added.map((line) => line.id)];
  },
  removeLine(id) {
    lineIds.value = lineIds.value.filter((other) => other !== id);
    lines.delete(id);
  },
  clearCart() {
    lineIds.value = [];
    lines.clear();
  },
  setFields: (values) =>
    batch(() => {
      for (const [id, value] of Object.entries(values)) fieldOf(id).value = value;
    }),
};

const getters: Hooks = {
  theme: () => theme.value,
  user: () => user.value,
  locale: () => locale.value,
  counter: () => counter.value,
  lineIds: () => lineIds.value,
  line: (id) => lines.get(id)?.value,
  total: () => total.value,
  itemCount: () => itemCount.value,
  field: (id) => fields.get(id)?.value,
  errorCount: () => errorCount.value,
  actions: () => actions,
};

export default defineStore({
  load(initial) {
    theme.value = initial.theme;
    user.value = initial.session.user;
    locale.value = initial.session.locale;
    counter.value = initial.counter;
    actions.clearCart();
    actions.addLines(initial.cart);
    fields.clear();
    for (const [id, value] of Object.entries(initial.fields)) fields.set(id, signal(value));
    fieldIds.value = Object.keys(initial.fields);
  },
  bind(binding) {
    const Reader = bindHooks(getters)(binding) as (own: OwnProps) => ReactNode;
    // The transform leaves alone a component that reads no signal.
    if (binding.reads.every((read) => read === "actions")) return Reader;
    /** @useSignals */
    function Subscribed(own: OwnProps): ReactNode {
      return Reader(own);
    }
    return Subscribed;
  },
});
