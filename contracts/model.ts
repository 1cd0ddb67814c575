export type Theme = "light" | "dark";

export interface Line {
  id: string;
  name: string;
  /** In cents, so that totals are exact whatever the order of addition. */
  price: number;
  quantity: number;
}

/** The logical state of the app. A store keeps it in whatever shape suits its library. */
export interface AppState {
  theme: Theme;
  session: { user: string; locale: string };
  counter: number;
  cart: Line[];
  /** The set of keys is fixed for as long as a screen is mounted. */
  fields: Record<string, string>;
}

/** Arguments belong to the caller: a store that mutates its state copies them first. */
export interface Actions {
  toggleTheme(): void;
  setUser(user: string): void;
  setLocale(locale: string): void;
  increment(): void;
  /** Adds `by` to the quantity of each line. The ids are distinct and in the cart. */
  changeQuantity(ids: readonly string[], by: number): void;
  /** Appends lines. Their ids are not in the cart, and were not removed in the same event. */
  addLines(lines: readonly Line[]): void;
  removeLine(id: string): void;
  clearCart(): void;
  /** Sets the given fields and leaves the others alone. */
  setFields(values: Readonly<Record<string, string>>): void;
}

/** What a view can ask for. `line` and `field` are looked up by the view's `id` prop. */
export interface Reads {
  theme: Theme;
  user: string;
  locale: string;
  counter: number;
  lineIds: readonly string[];
  line: Readonly<Line> | undefined;
  /** Derived: the sum of price times quantity. */
  total: number;
  /** Derived: the sum of quantities. */
  itemCount: number;
  field: string | undefined;
  /** Derived: how many fields are `isInvalid`. */
  errorCount: number;
  actions: Actions;
}

export type ReadName = keyof Reads;

export function isInvalid(value: string): boolean {
  return value === "";
}

/** A small, complete state, with the given parts replaced. */
export function createState(parts: Partial<AppState> = {}): AppState {
  return {
    theme: "light",
    session: { user: "guest", locale: "en-GB" },
    counter: 0,
    cart: [
      { id: "p0", name: "Desk lamp", price: 2450, quantity: 1 },
      { id: "p1", name: "Notebook", price: 399, quantity: 3 },
    ],
    fields: {},
    ...parts,
  };
}
