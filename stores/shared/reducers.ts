// Plain immutable state, shared by the stores that bring no update mechanism of their own,
// so that they differ only in how a change reaches the components.
import { type Actions, type AppState, isInvalid, type Line, type Theme } from "statebench";

export interface Cart {
  ids: readonly string[];
  byId: Readonly<Record<string, Line>>;
}

export interface State {
  theme: Theme;
  session: AppState["session"];
  counter: number;
  cart: Cart;
  fields: Readonly<Record<string, string>>;
}

export type Action =
  | { type: "theme/toggled" }
  | { type: "session/changed"; session: Partial<State["session"]> }
  | { type: "counter/incremented" }
  | { type: "cart/quantityChanged"; ids: readonly string[]; by: number }
  | { type: "cart/linesAdded"; lines: readonly Line[] }
  | { type: "cart/lineRemoved"; id: string }
  | { type: "cart/cleared" }
  | { type: "fields/changed"; values: State["fields"] };

export const EMPTY_CART: Cart = { ids: [], byId: {} };

export function withLines(cart: Cart, lines: readonly Line[]): Cart {
  const byId = { ...cart.byId };
  for (const line of lines) byId[line.id] = line;
  return { ids: [...cart.ids, ...lines.map((line) => line.id)], byId };
}

export function withQuantity(cart: Cart, ids: readonly string[], by: number): Cart {
  const byId = { ...cart.byId };
  for (const id of ids) {
    const line = byId[id];
    if (line) byId[id] = { ...line, quantity: line.quantity + by };
  }
  return { ids: cart.ids, byId };
}

export function withoutLine(cart: Cart, id: string): Cart {
  const byId = { ...cart.byId };
  delete byId[id];
  return { ids: cart.ids.filter((other) => other !== id), byId };
}

export function normalize(initial: AppState): State {
  return { ...initial, cart: withLines(EMPTY_CART, initial.cart) };
}

export function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "theme/toggled":
      return { ...state, theme: state.theme === "light" ? "dark" : "light" };
    case "session/changed":
      return { ...state, session: { ...state.session, ...action.session } };
    case "counter/incremented":
      return { ...state, counter: state.counter + 1 };
    case "cart/quantityChanged":
      return { ...state, cart: withQuantity(state.cart, action.ids, action.by) };
    case "cart/linesAdded":
      return { ...state, cart: withLines(state.cart, action.lines) };
    case "cart/lineRemoved":
      return { ...state, cart: withoutLine(state.cart, action.id) };
    case "cart/cleared":
      return { ...state, cart: EMPTY_CART };
    case "fields/changed":
      return { ...state, fields: { ...state.fields, ...action.values } };
    default:
      return state;
  }
}

export function createActions(dispatch: (action: Action) => void): Actions {
  return {
    toggleTheme: () => dispatch({ type: "theme/toggled" }),
    setUser: (user) => dispatch({ type: "session/changed", session: { user } }),
    setLocale: (locale) => dispatch({ type: "session/changed", session: { locale } }),
    increment: () => dispatch({ type: "counter/incremented" }),
    changeQuantity: (ids, by) => dispatch({ type: "cart/quantityChanged", ids, by }),
    addLines: (lines) => dispatch({ type: "cart/linesAdded", lines }),
    removeLine: (id) => dispatch({ type: "cart/lineRemoved", id }),
    clearCart: () => dispatch({ type: "cart/cleared" }),
    setFields: (values) => dispatch({ type: "fields/changed", values }),
  };
}

/** Derives a number once for each version of its input. */
function memoize<Input extends object>(derive: (input: Input) => number): (input: Input) => number {
  const known = new WeakMap<Input, number>();
  return (input) => {
    const value = known.get(input) ?? derive(input);
    known.set(input, value);
    return value;
  };
}

const sumLines = (amount: (line: Line) => number) =>
  memoize(({ ids, byId }: Cart) => ids.reduce((sum, id) => sum + amount(byId[id] as Line), 0));

export const totalOf = sumLines((line) => line.price * line.quantity);
export const itemCountOf = sumLines((line) => line.quantity);
export const errorCountOf = memoize(
  (fields: State["fields"]) => Object.values(fields).filter(isInvalid).length,
);
