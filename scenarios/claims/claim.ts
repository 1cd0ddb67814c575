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
  metric: "renders" | "update-ms" | "update-ratio" | "dropped-frames" | "bundle-bytes";
  baseline?: string;
}

/** Variants are named by their export in the claim's own file. Each figure is for one click. */
export interface Bench {
  renders(variant: string, component: string): Promise<Measured>;
  mutations(variant: string): Promise<Measured>;
  ms(variant: string): Promise<Measured>;
  /** The first variant's time over the second's, from paired slices. */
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
