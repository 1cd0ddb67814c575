import type { Actions, AppState } from "./model.ts";

/** The plain meaning of each action, applied to `state` in place. It shares no code with any store. */
export function referenceActions(state: AppState): Actions {
  return {
    toggleTheme() {
      state.theme = state.theme === "light" ? "dark" : "light";
    },
    setUser(user) {
      state.session.user = user;
    },
    setLocale(locale) {
      state.session.locale = locale;
    },
    increment() {
      state.counter += 1;
    },
    changeQuantity(ids, by) {
      const changed = new Set(ids);
      for (const line of state.cart) if (changed.has(line.id)) line.quantity += by;
    },
    addLines(lines) {
      for (const line of lines) state.cart.push({ ...line });
    },
    removeLine(id) {
      state.cart = state.cart.filter((line) => line.id !== id);
    },
    clearCart() {
      state.cart = [];
    },
    setFields(values) {
      Object.assign(state.fields, values);
    },
  };
}
