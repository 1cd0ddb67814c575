import { context, control, defineClaim, type Figure, test } from "./claim.ts";

const UPDATE = { scenario: "counter", operation: "increment", size: 1000 };
const renders =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ ...UPDATE, store, metric: "renders" });
const time =
  (baseline: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ ...UPDATE, store: "context-compiler", metric: "update-ratio", baseline });

export default defineClaim("With React Compiler there is no need to split contexts.", [
  test(
    "one compiled context and 1,000 readers of another domain: renders",
    { atMost: 10 },
    renders("context-compiler"),
  ),
  test("the same screen, timed: time over split contexts", { atMost: 1.25 }, time("context-split")),
  control("split contexts: renders", { atMost: 10 }, renders("context-split")),
  context("the compiled context: time over the same one uncompiled", time("context-naive")),
]);
