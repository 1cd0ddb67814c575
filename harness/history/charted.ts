import type { Metric } from "../../contracts/metrics.ts";

/** The few that matter. A comparison has either a ratio or milliseconds, and a journey has its own counts. */
export const FIRST: readonly Metric[] = [
  "renders",
  "component-calls",
  "allocated-bytes",
  "styled-elements",
  "early-ratio",
  "frame-ms",
];

export const CHARTED: readonly Metric[] = [
  ...FIRST,
  "mounts",
  "idle-renders",
  "commits",
  "calls",
  "dom-mutations",
  "update-ratio",
  "update-ms",
  "dropped-frames",
  "heap-kb",
  "update-leak-bytes",
  "bundle-bytes",
];
