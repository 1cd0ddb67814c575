export const METRICS = {
  renders: { unit: "renders", exact: true },
  "wasted-renders": { unit: "renders", exact: true },
  mounts: { unit: "renders", exact: true },
  "idle-renders": { unit: "renders", exact: true },
  "component-calls": { unit: "renders", exact: true },
  commits: { unit: "commits", exact: true },
  "dom-mutations": { unit: "mutations", exact: true },
  calls: { unit: "calls", exact: true },
  "allocated-bytes": { unit: "bytes", exact: false },
  "styled-elements": { unit: "elements", exact: true },
  "update-ms": { unit: "ms", exact: false },
  "update-ratio": { unit: "×", exact: false },
  "first-ms": { unit: "ms", exact: false },
  "early-ms": { unit: "ms", exact: false },
  "early-ratio": { unit: "×", exact: false },
  "frame-ms": { unit: "ms", exact: false },
  "dropped-frames": { unit: "share", exact: false },
  "latency-ms": { unit: "ms", exact: false },
  "heap-kb": { unit: "kB", exact: false },
  "leak-kb": { unit: "kB", exact: false },
  "update-leak-bytes": { unit: "bytes", exact: false },
  "bundle-bytes": { unit: "bytes", exact: true },
} as const;

export type Metric = keyof typeof METRICS;

export const METRIC_NAMES = Object.keys(METRICS) as Metric[];

/** Whether a metric is estimated from rounds, and so should have an interval. */
export const isSampled = (metric: Metric): boolean => ["ms", "×", "share"].includes(METRICS[metric].unit);

/** Whether counting gives a metric, which then keeps all its digits. */
export const isCounted = (metric: Metric): boolean => METRICS[metric].exact || metric === "allocated-bytes";

/** The budget of one frame at 60 a second. */
export const FRAME_MS = 1000 / 60;

/** An update that keeps less than this is not told apart from the engine's own growth. */
export const NO_LEAK_BYTES = 100;
