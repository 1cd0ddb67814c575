import { AS_FAST, control, defineClaim, SCREENS, test } from "./claim.ts";

export default defineClaim(
  "For a change that many components read, such as a theme, Context is as fast as a store.",
  [
    ...[SCREENS.theme, SCREENS["theme-mui"]].map(({ title, ...update }) =>
      test(`${title}: one context's time over Zustand's`, AS_FAST, (bench) =>
        bench.cell({ ...update, store: "context-memo", metric: "early-ratio", baseline: "zustand" }),
      ),
    ),
    control("the store reaches every reader: renders", { atLeast: 333 }, (bench) =>
      bench.cell({ ...SCREENS.theme, store: "zustand", metric: "renders" }),
    ),
  ],
);
