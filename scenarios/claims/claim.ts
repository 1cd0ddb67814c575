/** A measured number, with its 95% interval unless it is exact. */
export interface Measured {
  value: number;
  low?: number;
  high?: number;
}

export interface CellQuery {
  store: string;
  scenario: string;
  operation: string;
  size: number;
  metric: "renders" | "early-ratio" | "dropped-frames" | "bundle-bytes";
  baseline?: string;
}

/** Variants are named by their export in the claim's own file. Each figure is for one click. */
export interface Bench {
  renders(variant: string, component: string): Promise<Measured>;
  mutations(variant: string): Promise<Measured>;
  /** As in a finding: on a new page, with layout and paint. */
  ms(variant: string): Promise<Measured>;
  /** The first variant's time over the second's, turn by turn. */
  ratio(variant: string, over: string): Promise<Measured>;
  /** A figure of the benchmark itself. */
  cell(query: CellQuery): Promise<Measured>;
}

export interface Rule {
  atLeast?: number;
  atMost?: number;
}

export interface Figure {
  /**
   * A test's rule is met when the claim is true in that case. A control's must be met for the
   * experiment to mean anything. Context has no rule.
   */
  role: "test" | "control" | "context";
  /** The case, then a colon, then the quantity. The case is what a verdict names. */
  label: string;
  rule?: Rule;
  measure(bench: Bench): Promise<Measured>;
}

export interface Claim {
  text: string;
  figures: Figure[];
}

export function defineClaim(text: string, figures: Figure[]): Claim {
  return { text, figures };
}

export const test = (label: string, rule: Rule, measure: Figure["measure"]): Figure => ({
  role: "test",
  label,
  rule,
  measure,
});
export const control = (label: string, rule: Rule, measure: Figure["measure"]): Figure => ({
  role: "control",
  label,
  rule,
  measure,
});
export const context = (label: string, measure: Figure["measure"]): Figure => ({
  role: "context",
  label,
  measure,
});

/** How many consumers an experiment has. */
export const MANY = 100;
export const ALL: Rule = { atLeast: MANY };
export const NONE: Rule = { atMost: 0 };

/** The limit within which a finding says "about the same time". */
export const AS_FAST: Rule = { atMost: 1.2 };

type Screen = Pick<CellQuery, "scenario" | "operation" | "size"> & { title: string };

const screen = (title: string, scenario: string, operation: string, size: number): Screen => ({
  title,
  scenario,
  operation,
  size,
});

/** Main updates, at the sizes that findings are for. */
export const SCREENS = {
  theme: screen("the theme toggle", "theme", "toggle", 1000),
  counter: screen("the counter", "counter", "increment", 1000),
  cart: screen("the cart", "cart", "update-quantity", 1000),
  "theme-mui": screen("the theme toggle in Material UI", "theme-mui", "toggle", 100),
  "counter-mui": screen("the counter in Material UI", "counter-mui", "increment", 100),
  "cart-mui": screen("the cart in Material UI", "cart-mui", "update-quantity", 100),
};
