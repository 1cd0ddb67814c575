import { control, defineClaim, type Figure, test } from "./claim.ts";

const dropped =
  (store: string, size: number): Figure["measure"] =>
  (bench) =>
    bench.cell({ store, scenario: "counter", operation: "stream", size, metric: "dropped-frames" });

export default defineClaim("Context cannot keep up with 60 updates a second.", [
  ...[100, 1000, 3000, 10_000, 30_000].map((size) =>
    test(
      `${size.toLocaleString("en")} small consumers: share of frames dropped`,
      { atLeast: 0.2 },
      dropped("context-naive", size),
    ),
  ),
  control(
    "local state beside 30,000 components: share of frames dropped",
    { atMost: 0.2 },
    dropped("floor", 30_000),
  ),
]);
