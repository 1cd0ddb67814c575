// Each metric is declared here, and nowhere else. Its key in the results, its column in tables and CSV files, its
// words, its gate and its charts all follow from its row.

/** What can differ between two runs, and move a figure with no change to the code that is measured. */
export type Condition = "steps" | "timing" | "journeys" | "browser" | "machine";

export interface Declaration {
  /** What it is called where there is no room to explain it. */
  words: string;
  /** What heads its column in a page, if those words will not do. */
  label?: string;
  meaning: string;
  unit: string;
  /** A `counted` figure repeats closely but not exactly, and a `sampled` one comes from rounds, with an interval. */
  from: "exact" | "counted" | "weighed" | "sampled";
  /** Its key in a cell's `counts`, unless it is worked out from others. */
  key?: string;
  /** It gates when it rises by over this percentage, and by at least the floor: any edit passes a percentage of next to nothing. */
  threshold?: number;
  floor?: number;
  /** Stored with the components that account for it. It says nothing while it is 0, or equals this other metric. */
  usually?: 0 | "renders";
  /** Whether a history charts it at once, or among its further figures. */
  chart?: "first" | "more";
  /** Two runs can be compared on it only if they agree in these. */
  movedBy?: readonly Condition[];
  /** What is otherwise for a journey. */
  journey?: Partial<Pick<Declaration, "label" | "meaning" | "threshold" | "floor">>;
}

const renders = (words: string, meaning: string) =>
  ({ words, meaning, unit: "renders", from: "exact" }) as const;
const rare = (words: string, meaning: string) =>
  ({ words, meaning, unit: words, from: "exact", usually: 0, threshold: 0, chart: "more" }) as const;
const time = (words: string, label: string, meaning: string, unit = "ms") =>
  ({ words, label, meaning, unit, from: "sampled", movedBy: ["timing", "browser", "machine"] }) as const;
const memory = (words: string, label: string, meaning: string, unit = "kB") =>
  ({ words, label, meaning, unit, from: "weighed" }) as const;

/** An app gains a few components with every feature. */
const AS_AN_APP_GROWS = { threshold: 5, floor: 6 };
const OVER_BASELINE = "That time over the baseline's, taken in the same turns.";

const DECLARED = {
  renders: {
    ...renders("renders", "Components that rendered for one update."),
    threshold: 0,
    chart: "first",
    journey: { ...AS_AN_APP_GROWS, meaning: "Components that rendered in the step." },
  },
  "wasted-renders": renders("avoidable renders", "Renders beyond those of hand-wired local state."),
  mounts: {
    ...renders("mounts", "Renders that were a component's first."),
    key: "mounts",
    chart: "more",
    journey: AS_AN_APP_GROWS,
  },
  "idle-renders": {
    ...renders("idle renders", "Renders below which nothing in the DOM changed."),
    chart: "more",
  },
  "component-calls": {
    ...renders("component calls", "Renders, and the calls whose result React threw away."),
    key: "componentCalls",
    chart: "first",
    journey: AS_AN_APP_GROWS,
  },
  "blocking-renders": {
    ...renders(
      "blocking renders",
      "Renders that React could not interrupt for a key or a click, as it can those of a transition.",
    ),
    key: "blockingRenders",
    usually: "renders",
    threshold: 0,
    chart: "more",
    journey: AS_AN_APP_GROWS,
  },
  "background-renders": {
    ...renders(
      "background renders",
      "Renders for one tick of each poll and waiting timer, after the last step. The step load holds it.",
    ),
    key: "backgroundRenders",
    usually: 0,
    chart: "more",
    journey: AS_AN_APP_GROWS,
  },
  fallbacks: {
    ...rare("fallbacks", "Times that a Suspense fallback took the place of content."),
    key: "fallbacks",
  },
  "discarded-elements": {
    ...rare("discarded elements", "Elements of the server's HTML that were thrown away, and not hydrated."),
    key: "discardedElements",
  },
  "effect-reruns": {
    ...rare(
      "effect reruns",
      "Effects with a dependency list that ran again, subscriptions to a store included.",
    ),
    key: "effectReruns",
    journey: AS_AN_APP_GROWS,
  },
  commits: {
    words: "React commits",
    meaning: "Times that React applied changes.",
    unit: "commits",
    from: "exact",
    key: "commits",
    threshold: 0,
    chart: "more",
    // How an app's updates fall into commits depends on timing.
    journey: { threshold: 20, floor: 2 },
  },
  "dom-mutations": {
    words: "DOM changes",
    meaning: "Changes to elements, attributes and text.",
    unit: "mutations",
    from: "exact",
    key: "domMutations",
    chart: "more",
  },
  calls: {
    words: "function calls",
    meaning: "Calls in the app, its libraries and React.",
    unit: "calls",
    from: "exact",
    threshold: 2,
    chart: "more",
    movedBy: ["steps"],
  },
  "allocated-bytes": {
    words: "bytes allocated",
    meaning: "JavaScript memory that one update takes, garbage included.",
    unit: "bytes",
    from: "counted",
    key: "allocatedBytes",
    threshold: 10,
    floor: 2000,
    chart: "first",
    movedBy: ["browser"],
  },
  "styled-elements": {
    words: "elements restyled",
    meaning: "Elements whose style the browser worked out again.",
    unit: "elements",
    from: "exact",
    key: "styledElements",
    threshold: 10,
    floor: 10,
    chart: "first",
    movedBy: ["browser"],
  },
  "update-ms": {
    ...time(
      "script time",
      "script alone, warmed page (ms)",
      "An update on such a page without style, layout or paint. It is far shorter than any drawn time.",
    ),
    threshold: 5,
    chart: "more",
    journey: { label: "script time (ms)", meaning: "That time, less style and layout." },
  },
  "update-ratio": {
    ...time("script time", "script time over the baseline's", OVER_BASELINE, "×"),
    chart: "more",
  },
  "first-ms": time(
    "first update",
    "first update, drawn (ms)",
    "A newly loaded page's first update, with style, layout and paint.",
  ),
  "early-ms": {
    ...time(
      "drawn time",
      "drawn time, new page (ms)",
      "The typical one of a newly loaded page's updates 2 to 10, with style, layout and paint. It is what a person meets.",
    ),
    threshold: 15,
  },
  "early-ratio": {
    ...time("drawn time", "drawn time over the baseline's", OVER_BASELINE, "×"),
    chart: "first",
  },
  "input-ms": {
    ...time(
      "key to paint",
      "key to paint (ms)",
      "From a typical key until the next frame is painted, on a newly loaded page. Keys come 120 ms apart, and do not wait for the page.",
    ),
    threshold: 15,
    chart: "more",
  },
  "catch-up-ms": time(
    "catching up",
    "catching up (ms)",
    "From the last key until the whole screen shows it, deferred parts included.",
  ),
  "frame-ms": {
    ...time(
      "drawn time",
      "drawn time, warmed page (ms)",
      "An update with style, layout and paint, after so many others that the engine has optimized the code.",
    ),
    threshold: 15,
    chart: "first",
    journey: {
      label: "time (ms)",
      meaning: "Processor time of the page's main thread, without any waiting.",
    },
  },
  "dropped-frames": {
    ...time(
      "share of frames dropped",
      "share of frames dropped",
      "Of the frames that were due while a stream played.",
      "share",
    ),
    chart: "more",
  },
  "latency-ms": time("delay", "delay (ms)", "How long a stream's update took to show."),
  "heap-kb": {
    ...memory("memory held", "memory held (kB)", "JavaScript memory that the mounted screen retains."),
    chart: "more",
  },
  "leak-kb": memory(
    "memory kept by each mount",
    "kept by each mount (kB)",
    "Growth for each further mount and unmount.",
  ),
  "update-leak-bytes": {
    ...memory(
      "bytes kept by each update",
      "kept by each update (bytes)",
      "Growth for each further update.",
      "bytes",
    ),
    threshold: 25,
    floor: 500,
    chart: "more",
  },
  "bundle-bytes": {
    words: "bundle size",
    label: "bundle size (bytes)",
    meaning: "What the store adds to hand-wired local state, minified and gzipped.",
    unit: "bytes",
    from: "exact",
    threshold: 2,
    floor: 100,
    chart: "more",
  },
} as const satisfies Record<string, Declaration>;

export type Metric = keyof typeof DECLARED;
export type CountKey = Extract<(typeof DECLARED)[Metric], { key: string }>["key"];
export type KindName = "scenarios" | "journey";

export const METRICS: Record<Metric, Declaration & { key?: CountKey }> = DECLARED;
export const METRIC_NAMES = Object.keys(METRICS) as Metric[];

export const metricIn = (kind: KindName, metric: Metric): Declaration => ({
  ...METRICS[metric],
  ...(kind === "journey" && METRICS[metric].journey),
});

export const labelOfMetric = (metric: Metric, kind: KindName = "scenarios"): string =>
  metricIn(kind, metric).label ?? METRICS[metric].words;

export const isExact = (metric: Metric): boolean => METRICS[metric].from === "exact";
export const isSampled = (metric: Metric): boolean => METRICS[metric].from === "sampled";
/** Whether counting gives a metric, which then keeps all its digits. */
export const isCounted = (metric: Metric): boolean => isExact(metric) || METRICS[metric].from === "counted";

type Figures = Partial<Record<Metric, { value: number }>>;

/** Whether some cells have a metric, and it tells more than their others do. */
export function saysSomething(metric: Metric, cells: readonly { metrics: Figures }[]): boolean {
  const { usually } = METRICS[metric];
  return cells.some(({ metrics }) => {
    const figure = metrics[metric];
    return figure && figure.value !== (usually === "renders" ? metrics.renders?.value : usually);
  });
}

export const chartedAs = (...places: Declaration["chart"][]): Metric[] =>
  METRIC_NAMES.filter((metric) => places.includes(METRICS[metric].chart));

/** The same for two runs whose figures of a metric can be held against each other. A journey's method moves them all. */
export const footingOf = (metric: Metric, conditions: Partial<Record<Condition, unknown>>): string =>
  [conditions.journeys, ...(METRICS[metric].movedBy ?? []).map((name) => conditions[name])].join();

/** The budget of one frame at 60 a second. */
export const FRAME_MS = 1000 / 60;

/** The pace of a quick typist. */
export const KEYS_APART_MS = 120;

/** An update that keeps less than this is not told apart from the engine's own growth. */
export const NO_LEAK_BYTES = 100;
