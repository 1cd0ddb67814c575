import { AS_FAST, context, control, defineClaim, type Figure, SCREENS, test } from "./claim.ts";

const renders =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ ...SCREENS.counter, store, metric: "renders" });

export default defineClaim("With React Compiler there is no need to split contexts.", [
  ...Object.values(SCREENS).map(({ title, ...update }) =>
    test(`${title}: one compiled context's time over that of split contexts`, AS_FAST, (bench) =>
      bench.cell({ ...update, store: "context-compiler", metric: "early-ratio", baseline: "context-split" }),
    ),
  ),
  control("the counter with split contexts: renders", { atMost: 10 }, renders("context-split")),
  context("the counter with one compiled context: renders", renders("context-compiler")),
]);
