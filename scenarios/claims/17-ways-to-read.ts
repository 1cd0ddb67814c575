import { control, defineClaim, type Figure, type Rule, test } from "./claim.ts";

const UPDATE = { scenario: "cart", operation: "update-quantity", size: 1000 };
const SAME: Rule = { atLeast: 0.8, atMost: 1.25 };

const overHook =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ ...UPDATE, store, metric: "early-ratio", baseline: "context-memo" });

export default defineClaim(
  "Reading a context costs the same through useContext, Context.Consumer and contextType.",
  [
    test("Context.Consumer in 1,000 rows: time over useContext", SAME, overHook("context-consumer")),
    test("contextType in 1,000 rows: time over useContext", SAME, overHook("context-class")),
    control("useContext reaches every row: renders", { atLeast: 1000 }, (bench) =>
      bench.cell({ ...UPDATE, store: "context-memo", metric: "renders" }),
    ),
  ],
);
