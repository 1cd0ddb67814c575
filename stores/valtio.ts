// A proxy for each domain, getters for the totals, and rows that snapshot their own proxy.
// https://github.com/pmndrs/valtio/blob/main/docs/guides/computed-properties.mdx
import { type Actions, type AppState, bindHooks, defineStore, isInvalid, type Line } from "statebench";
import { proxy, useSnapshot } from "valtio";

interface Field {
  value: string;
}

function createProxies({ theme, session, counter, cart, fields }: AppState) {
  return {
    ui: proxy({ theme }),
    session: proxy({ ...session }),
    counter: proxy({ count: counter }),
    // Apart from the lines, so that a change of quantity does not wake the list.
    order: proxy({ ids: cart.map((line) => line.id) }),
    cart: proxy({
      byId: Object.fromEntries(cart.map((line) => [line.id, line])),
      get total(): number {
        return Object.values(this.byId).reduce((sum, line) => sum + line.price * line.quantity, 0);
      },
      get itemCount(): number {
        return Object.values(this.byId).reduce((sum, line) => sum + line.quantity, 0);
      },
    }),
    form: proxy({
      byId: Object.fromEntries(Object.entries(fields).map(([id, value]): [string, Field] => [id, { value }])),
      get errorCount(): number {
        return Object.values(this.byId).filter((field) => isInvalid(field.value)).length;
      },
    }),
  };
}

export let state: ReturnType<typeof createProxies>;

const actions: Actions = {
  toggleTheme() {
    state.ui.theme = state.ui.theme === "light" ? "dark" : "light";
  },
  setUser(user) {
    state.session.user = user;
  },
  setLocale(locale) {
    state.session.locale = locale;
  },
  increment() {
    state.counter.count += 1;
  },
  changeQuantity(ids, by) {
    for (const id of ids) (state.cart.byId[id] as Line).quantity += by;
  },
  addLines(lines) {
    for (const line of lines) {
      state.cart.byId[line.id] = { ...line };
      state.order.ids.push(line.id);
    }
  },
  removeLine(id) {
    state.order.ids = state.order.ids.filter((other) => other !== id);
    delete state.cart.byId[id];
  },
  clearCart() {
    state.order.ids = [];
    state.cart.byId = {};
  },
  setFields(values) {
    for (const [id, value] of Object.entries(values)) (state.form.byId[id] as Field).value = value;
  },
};

export default defineStore({
  load(initial) {
    state = createProxies(initial);
  },
  bind: bindHooks({
    theme: () => useSnapshot(state.ui).theme,
    user: () => useSnapshot(state.session).user,
    locale: () => useSnapshot(state.session).locale,
    counter: () => useSnapshot(state.counter).count,
    lineIds: () => useSnapshot(state.order).ids,
    line: (id) => useSnapshot(state.cart.byId[id] as Line),
    total: () => useSnapshot(state.cart).total,
    itemCount: () => useSnapshot(state.cart).itemCount,
    // A controlled input needs `sync`, or its caret jumps.
    field: (id) => useSnapshot(state.form.byId[id] as Field, { sync: true }).value,
    errorCount: () => useSnapshot(state.form).errorCount,
    actions: () => actions,
  }),
});
