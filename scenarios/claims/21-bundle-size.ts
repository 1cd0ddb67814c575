import { control, defineClaim, type Figure, type Rule, test } from "./claim.ts";

const bytes =
  (store: string): Figure["measure"] =>
  (bench) =>
    bench.cell({ store, scenario: "counter", operation: "increment", size: 1, metric: "bundle-bytes" });

/** Within a factor of 1.5. */
const about = (size: number): Rule => ({ atLeast: Math.round(size / 1.5), atMost: size * 1.5 });

export default defineClaim("Redux makes a bundle about 10 kB larger, and Zustand about 2 kB.", [
  test("Redux Toolkit with react-redux: gzipped bytes", about(10_000), bytes("redux-toolkit")),
  test("plain Redux with react-redux: gzipped bytes", about(10_000), bytes("redux")),
  test("Zustand: gzipped bytes", about(2000), bytes("zustand")),
  control("a store with no library: gzipped bytes", { atMost: 1000 }, bytes("external-store")),
]);
