import { control, defineClaim, type Figure, test } from "./claim.ts";

const renders =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ store, scenario: "counter", operation: "increment", size: 1000, metric: "renders" });

export default defineClaim(
  "With a context for each domain, a change in one domain spares the consumers of the others.",
  [
    test(
      "a context per domain, 1,000 readers of another domain: renders",
      { atMost: 10 },
      renders("context-split"),
    ),
    control("one context: renders", { atLeast: 1000 }, renders("context-memo")),
  ],
);
