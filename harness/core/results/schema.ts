// The format of results.json, which docs/results.md describes. Stored files must keep opening: add optional
// fields freely, and for anything else raise FORMAT_VERSION and bring the last one up to date in earlier/.

import { z } from "zod";
import { MEMOS } from "../memo.ts";
import { type CountKey, METRICS } from "../metrics.ts";
import { journeySettingsSchema, scenarioSettingsSchema } from "../options/settings.ts";

export const FORMAT = "statebench-results";
export const FORMAT_VERSION = 2;

const count = z.number().nonnegative();
const microseconds = z.array(count).min(1);
const countsByName = z.record(z.string(), count);
const names = z.array(z.string());
const size = z.number().int().positive();

type Absent<Shape> = { [Key in keyof Shape]: z.ZodOptional<z.ZodUndefined> };

/** One part of a run, for each kind. Code that serves both may ask for either's keys, and finds the other's absent. */
function forEachKind<
  Both extends z.ZodRawShape,
  Scenarios extends z.ZodRawShape,
  Journey extends z.ZodRawShape,
>(
  both: Both,
  scenarios: Scenarios,
  journey: Journey,
): {
  scenarios: z.ZodObject<Both & Scenarios & Absent<Omit<Journey, keyof Scenarios>>>;
  journey: z.ZodObject<Both & Journey & Absent<Omit<Scenarios, keyof Journey>>>;
} {
  return {
    scenarios: z.object({ ...both, ...scenarios }),
    journey: z.object({ ...both, ...journey }),
  } as never;
}

export const statusSchema = z.enum([
  "ok",
  "wrong-output",
  "error",
  "timeout",
  "incompatible",
  "unmeasurable",
]);

export const operationKindSchema = z.enum(["mount", "update", "stream", "typing"]);

const failureSchema = z.object({
  message: z.string(),
  step: z.string().optional(),
  expected: z.string().optional(),
  found: z.string().optional(),
  /** Source lines, innermost first. */
  at: z.array(z.string()).optional(),
  /** Traced to a built-in store's library. It is a finding, and does not fail the run. */
  isKnown: z.boolean().optional(),
});

export const estimateSchema = z.object({
  value: z.number(),
  low: z.number().optional(),
  high: z.number().optional(),
});

/** Rounds of one comparison with the same index were measured together. */
const round = forEachKind(
  {
    index: count,
    /** The script's time for the whole round, in place of slices. */
    update: count.optional(),
    frames: microseconds.optional(),
  },
  {
    warmUp: count,
    /** Empty in a round of new pages. */
    slices: z.array(microseconds),
    /** The drawn steps of the page while it was new, in their order. */
    early: microseconds.optional(),
    /** Under --cpu-throttle: how many times slower the steps were than without it. */
    slowdown: z.number().positive().optional(),
    stream: z.object({ latencies: microseconds, frames: z.number().positive(), dropped: count }).optional(),
    /** Each key's time to paint, and the time from the last key until the whole screen was right. */
    typing: z.object({ keys: microseconds, catchUp: count }).optional(),
  },
  {},
);

/** In a journey, `scenario` is the journey, and `operation` a step. */
const key = { scenario: z.string(), operation: z.string() };

const causeSchema = z.object({
  kind: z.enum(["context", "store", "state", "mount", "other"]),
  source: z.string(),
  /** A file and a line of the app. */
  where: z.string().optional(),
  /** The library that it is made with, or with `isInLibrary`, that it belongs to. That goes `under` a component of the app. */
  library: z.string().optional(),
  isInLibrary: z.literal(true).optional(),
  under: z.string().optional(),
  /** Of a context whose value is an object: the keys that changed. None, also for a store's selector, means a new object with equal contents. */
  changed: z.array(z.string()).optional(),
  /** Of a mount that replaced the same subtree in one commit: what was new, or came or went. */
  remount: z.enum(["type", "key", "wrapper"]).optional(),
  renders: count,
  idle: count,
});

const declaredCounts = Object.fromEntries(
  Object.values(METRICS).flatMap(({ key }) => (key ? [[key, count.optional()]] : [])),
) as Record<CountKey, z.ZodOptional<typeof count>>;

const counts = forEachKind(
  {
    rendersBy: countsByName,
    ...declaredCounts,
    /** For each further count that says something, by its metric: the components or causes that account for it. */
    sharesOf: z.record(z.string(), countsByName).optional(),
  },
  { floorRenders: count.optional(), callsBy: countsByName },
  {
    /** The calls that React kept nothing of. */
    bailOutsBy: countsByName.optional(),
    /** What started the renders, largest first. */
    causes: z.array(causeSchema).optional(),
    /** The least and the most of each count that is inexact, by metric. */
    ranges: z.record(z.string(), z.tuple([count, count])).optional(),
  },
);

const cell = forEachKind(
  {
    ...key,
    store: z.string(),
    status: statusSchema,
    failure: failureSchema.optional(),
    /** What its figures leave out. */
    notes: names.optional(),
  },
  {
    size,
    counts: counts.scenarios.optional(),
    rounds: z.array(round.scenarios),
    memory: z
      .object({ heapKb: z.number(), leakKb: z.number(), updateLeakBytes: count.optional() })
      .optional(),
    profile: z.object({ react: count, library: count, app: count, gc: count, file: z.string() }).optional(),
  },
  {
    counts: counts.journey.optional(),
    rounds: z.array(round.journey),
    /** The app never went quiet, so the step has no time. */
    isNeverIdle: z.literal(true).optional(),
    /** How the step ended in its visits. A `*` in a path stands for an id. */
    ending: z
      .object({ paths: names, screenChanges: z.array(z.enum(["nothing", "markup", "text"])) })
      .optional(),
  },
);

/** What one step would take if a context were changed. */
const whatIfSchema = z.object({
  ...key,
  store: z.string(),
  cause: causeSchema,
  status: z.enum([
    "ok",
    "all-needed",
    "changes-screen",
    "unsteady",
    "unreachable",
    "unsupported",
    "not-tried",
  ]),
  /** Those that the step still takes. */
  renders: count.optional(),
  /** The same if the renders that may be needed are, where that is more. */
  mostRenders: count.optional(),
  /** An estimate, from the render phases of a counted visit. */
  savedMs: count.optional(),
  fix: z.enum(["memoize", "own-provider", "split", "selectors"]).optional(),
  /** Of a change that was tried and timed: components that look idle but are needed, and the times in ms. */
  needed: names.optional(),
  times: z
    .object({ saved: estimateSchema, frameMs: estimateSchema, ratio: estimateSchema })
    .partial()
    .optional(),
});

/** The simplest first. */
export const FIXES = [
  "keep-state",
  "equal-result",
  "key-by-id",
  "keep-key",
  "keep-type",
  "keep-wrapper",
  "compile",
  "memoize",
  "select-less",
  "use-watch",
  "own-provider",
  "memo",
  "stable-props",
  "split",
  "read-in-parent",
  "read-in-wrapper",
  "selectors",
] as const;

/** One change to an app's code, and what it saves in one step beyond the fixes before it. */
const fixSchema = z.object({
  ...key,
  store: z.string(),
  fix: z.enum(FIXES),
  /** Whose code changes, and where. */
  component: z.string(),
  where: z.string().optional(),
  /** The context, the hook or the other component that it concerns, and any library of that. */
  subject: z.string().optional(),
  library: z.string().optional(),
  /** The props, keys or components that its sentence lists. */
  names: names.optional(),
  /** For a store's hook: the keys that the component used, and the one that its selector picks. */
  uses: names.optional(),
  selects: z.string().optional(),
  /** For selectors: a reader that uses one entry of the keys in `names`. */
  reader: z.string().optional(),
  needsMemo: z.boolean().optional(),
  isTransition: z.boolean().optional(),
  renders: count,
  /** If the renders that may be needed are. */
  leastRenders: count.optional(),
  /** An estimate, from the time of each render in a counted visit. */
  ms: count,
  /** What started most of those renders. */
  cause: causeSchema.pick({ source: true, where: true }),
});

/** `stopped` is why sampling ended. It is absent while that has not, and in a run of counts only. */
const comparison = forEachKind({ ...key, stopped: z.enum(["precision", "time"]).optional() }, { size }, {});

const sourceSchema = z.object({ file: z.string(), text: z.string() });

/** What the catalog said of a built-in store when it was measured. */
const listingSchema = z.object({
  /** What a sentence calls it. */
  name: z.string(),
  place: count,
  byDefault: z.boolean().optional(),
  /** It shows a common mistake, and is never its library's result. */
  isMistake: z.boolean().optional(),
  described: z
    .object({ inList: z.string(), elsewhere: z.string().optional(), isReadByAll: z.boolean().optional() })
    .optional(),
});

const naming = {
  /** In a run of several variants: the id that it would have alone, and what tells its variant from the others. */
  approach: z.string().optional(),
  variant: z
    .object({ react: z.string(), memo: z.enum(MEMOS) })
    .partial()
    .optional(),
  listing: listingSchema.optional(),
};

const store = forEachKind(
  {
    id: z.string(),
    title: z.string(),
    /** In a run with --against: the one that this is the base commit's version of. */
    baseOf: z.string().optional(),
    packages: z.record(z.string(), z.string()),
    hash: z.string(),
  },
  {
    ...naming,
    group: z.enum(["reference", "context", "external", "legacy", "custom"]),
    effort: z.number(),
    floor: z.boolean(),
    family: z.string().optional(),
    /** Its own build plugins, with their versions. */
    plugins: names.optional(),
    /** What to know beside its figures, by operation, or under "all". */
    remarks: z.record(z.string(), z.string()).optional(),
    /** The functions that React Compiler compiled. */
    compiled: names.optional(),
    bundleBytes: z.number().optional(),
    sources: z.array(sourceSchema),
  },
  {
    /** What its timers rendered between the steps, each cause at its largest. */
    background: z.array(causeSchema).optional(),
    /** The components that are its own, and not its packages'. */
    components: names.optional(),
    /** What it does that an earlier method of journeys did not follow. */
    uses: names.optional(),
    /** The requests other than GET, HEAD and OPTIONS that all its visits sent. */
    writes: count.optional(),
  },
);

const scenario = forEachKind(
  {
    id: z.string(),
    title: z.string(),
    hash: z.string(),
    operations: z.array(z.object({ id: z.string(), title: z.string(), kind: operationKindSchema })),
  },
  {
    sizeMeans: z.string(),
    /** What a built-in scenario is drawn with, and the scenario that is the same in plain markup. */
    kit: z.string().optional(),
    twinOf: z.string().optional(),
    byDefault: z.boolean().optional(),
  },
  {},
);

export const environmentSchema = z.object({
  statebench: z.string(),
  node: z.string(),
  browser: z.string(),
  os: z.string(),
  cpu: z.string(),
  cores: count,
  memoryGb: count,
  timerStepUs: count.optional(),
});

export const gitSchema = z.object({
  commit: z.string(),
  /** The first. It tells a history whether any commits lie between two runs. */
  parent: z.string().optional(),
  subject: z.string(),
  committedAt: z.iso.datetime({ offset: true }),
  dirty: z.boolean(),
});

const concurrentSchema = z.object({
  store: z.string(),
  packages: z.record(z.string(), z.string()),
  check: z.string(),
  status: statusSchema,
  passed: z.boolean().optional(),
  observed: z.string(),
});

/** What became of the server's list: it stayed, it stayed while the change waited for it, or it was made again. */
const hydrated = z.object({ outcome: z.enum(["kept", "waits", "fallback", "error"]), renders: count });
const bothWays = z.object({ atOnce: hydrated, inTransition: hydrated });

/** It is ok, and has no cases, for a store that has no form for a server. */
const hydrationSchema = z.object({
  store: z.string(),
  ...naming,
  packages: z.record(z.string(), z.string()),
  status: statusSchema,
  failure: failureSchema.optional(),
  /** Whether two requests at once each got their own state. */
  isIsolated: z.boolean().optional(),
  /** By whether the list's rows show the state that changes. */
  cases: z.object({ unchanged: hydrated, shown: bothWays, notShown: bothWays }).optional(),
});

const claimSchema = z.object({
  number: size,
  text: z.string(),
  verdict: z.enum(["holds", "does-not-hold", "depends", "unclear"]),
  reason: z.string(),
  evidence: z.array(
    estimateSchema.extend({
      label: z.string(),
      rule: z.string().optional(),
      role: z.enum(["test", "control", "context"]),
      outcome: z.enum(["yes", "no", "unclear"]).optional(),
    }),
  ),
  source: sourceSchema,
});

const settings = forEachKind({}, scenarioSettingsSchema.shape, journeySettingsSchema.shape);

const run = forEachKind(
  {
    format: z.literal(FORMAT),
    version: z.literal(FORMAT_VERSION),
    startedAt: z.iso.datetime(),
    seconds: count,
    timingSeconds: count,
    partial: z.boolean(),
    /** The command lines that measure this again. */
    commands: z.array(names),
    environment: environmentSchema,
    /** In merged results, the machines of the other parts, where they differ. */
    otherEnvironments: z.array(environmentSchema).optional(),
    git: gitSchema.optional(),
    harnessHash: z.string(),
    /** Which version of each method measured this, and what a report must add about an earlier one. */
    method: z.object({ steps: size, statistics: size, journeys: size.optional() }),
    methodNotes: names.optional(),
    against: z
      .object({
        commit: z.string(),
        /** Scenarios whose code differs between the sides, each of which ran its own. */
        editedScenarios: names.optional(),
        newScenarios: names.optional(),
        newStores: names.optional(),
        /** Why the base could not be set up, under --allow-missing. */
        failure: z.string().optional(),
      })
      .optional(),
    incidents: z.array(z.object({ at: z.string(), message: z.string() })),
  },
  {
    kind: z.literal("scenarios"),
    /** Absent when no cells were asked for, as in the findings of `concurrent`, `hydration` and `claims`. */
    settings: settings.scenarios.optional(),
    stores: z.array(store.scenarios),
    scenarios: z.array(scenario.scenarios),
    comparisons: z.array(comparison.scenarios),
    cells: z.array(cell.scenarios),
    concurrent: z.array(concurrentSchema).optional(),
    hydration: z.array(hydrationSchema).optional(),
    claims: z.array(claimSchema).optional(),
  },
  {
    kind: z.literal("journey"),
    settings: settings.journey,
    stores: z.array(store.journey),
    scenarios: z.array(scenario.journey),
    comparisons: z.array(comparison.journey),
    cells: z.array(cell.journey),
    /** While it is partial: the apps whose counting has finished. */
    counted: names.optional(),
    fixes: z.array(fixSchema).optional(),
    whatIf: z.array(whatIfSchema).optional(),
  },
);

export const resultsSchema = z.discriminatedUnion("kind", [run.scenarios, run.journey]);

/** `storedId` is the id of an earlier release's file, from before it was brought up to date. */
export type Results = z.infer<typeof resultsSchema> & { storedId?: string };
export type ResultsOf<Kind extends Results["kind"]> = Extract<Results, { kind: Kind }>;

export type Settings<Run extends Results = Results> = NonNullable<Run["settings"]>;
export type Cell<Run extends Results = Results> = Run["cells"][number];
export type Counts<Run extends Results = Results> = NonNullable<Cell<Run>["counts"]>;
export type Round<Run extends Results = Results> = Cell<Run>["rounds"][number];
export type Comparison<Run extends Results = Results> = Run["comparisons"][number];
export type ComparisonKey<Run extends Results = Results> = Pick<
  Comparison<Run>,
  "scenario" | "operation" | "size"
>;
export type StoreInfo<Run extends Results = Results> = Run["stores"][number];
export type ScenarioInfo<Run extends Results = Results> = Run["scenarios"][number];
export type Environment = z.infer<typeof environmentSchema>;
export type Git = z.infer<typeof gitSchema>;
export type Cause = z.infer<typeof causeSchema>;
export type Fix = z.infer<typeof fixSchema>;
export type WhatIf = z.infer<typeof whatIfSchema>;
export type Listing = z.infer<typeof listingSchema>;
export type Status = z.infer<typeof statusSchema>;
export type FailedStatus = Exclude<Status, "ok">;
export type Failure = z.infer<typeof failureSchema>;
export type { Estimate } from "../stats/estimate.ts";
export type ConcurrentFinding = z.infer<typeof concurrentSchema>;
export type HydrationFinding = z.infer<typeof hydrationSchema>;
export type ClaimFinding = z.infer<typeof claimSchema>;
export type Variant = NonNullable<StoreInfo["variant"]>;
