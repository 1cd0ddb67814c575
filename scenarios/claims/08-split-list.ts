import { control, defineClaim, type Figure, test } from "./claim.ts";

const renders =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ store, scenario: "cart", operation: "update-quantity", size: 1000, metric: "renders" });

export default defineClaim(
  "Split contexts are enough to keep a change of one row from rendering the rest of a long list.",
  [
    test("split contexts, one of 1,000 lines changes: renders", { atMost: 10 }, renders("context-split")),
    control("a selector store: renders", { atMost: 10 }, renders("zustand")),
  ],
);
