// The format of results.json, which docs/results.md describes. Stored files must keep opening:
// add optional fields freely, and for anything else raise FORMAT_VERSION and migrate in runs/read.ts.

import { z } from "zod";
import { settingsSchema } from "../options/settings.ts";

export const FORMAT = "statebench-results";
export const FORMAT_VERSION = 1;

const count = z.number().nonnegative();
const microseconds = z.array(count).min(1);
const loads = z.array(z.number().positive());
const countsByName = z.record(z.string(), count);
const size = z.number().int().positive();

export const statusSchema = z.enum([
  "ok",
  "wrong-output",
  "error",
  "timeout",
  "incompatible",
  "unmeasurable",
]);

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

const roundSchema = z.object({
  /** Rounds of one comparison with the same index were measured together. */
  index: count,
  warmUp: count,
  /** Empty in a round of new pages. */
  slices: z.array(microseconds),
  /** The drawn steps of the page while it was new, in their order. */
  early: microseconds.optional(),
  frames: microseconds.optional(),
  /** Only statistical methods 2 to 4 wrote these three. methods.ts reads them. */
  fastest: z.literal(true).optional(),
  copies: z.array(z.array(microseconds).min(1)).optional(),
  loads: z.object({ slices: loads, copies: z.array(loads).optional(), frames: loads.optional() }).optional(),
  /** Under --cpu-throttle: how many times slower the steps were than without it. */
  slowdown: z.number().positive().optional(),
  stream: z.object({ latencies: microseconds, frames: z.number().positive(), dropped: count }).optional(),
});

export const comparisonKeyShape = { scenario: z.string(), operation: z.string(), size };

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
  /** Of a mount that replaced the same subtree in one commit: what was new. */
  remount: z.enum(["type", "key"]).optional(),
  renders: count,
  idle: count,
});

const cellSchema = z.object({
  ...comparisonKeyShape,
  store: z.string(),
  status: statusSchema,
  failure: failureSchema.optional(),
  /** What its figures leave out. */
  notes: z.array(z.string()).optional(),
  counts: z
    .object({
      rendersBy: countsByName,
      floorRenders: count.optional(),
      commits: count,
      domMutations: count,
      callsBy: countsByName,
      allocatedBytes: count.optional(),
      styledElements: count.optional(),
      /** In a journey: every call of a component, and by component those that React kept nothing of. */
      componentCalls: count.optional(),
      bailOutsBy: countsByName.optional(),
      mounts: count.optional(),
      /** In a journey: what started the renders, largest first. */
      causes: z.array(causeSchema).optional(),
      /** In a journey: the least and the most of each count that is inexact, by metric. */
      ranges: z.record(z.string(), z.tuple([count, count])).optional(),
    })
    .optional(),
  /** In a journey: the app never went quiet, so the step has no time. */
  isRestless: z.literal(true).optional(),
  /** In a journey: how the step ended in its visits. A `*` in a path stands for an id. */
  ending: z
    .object({ paths: z.array(z.string()), screenChanges: z.array(z.enum(["nothing", "markup", "text"])) })
    .optional(),
  rounds: z.array(roundSchema),
  memory: z.object({ heapKb: z.number(), leakKb: z.number(), updateLeakBytes: count.optional() }).optional(),
  profile: z.object({ react: count, library: count, app: count, gc: count, file: z.string() }).optional(),
});

/** What one step would take if a context were changed. */
const whatIfSchema = z.object({
  ...comparisonKeyShape,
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
  /** For a library's context: the app's line that renders its provider. */
  fixAt: z.string().optional(),
  /** Those to split off. */
  keys: z.array(z.string()).optional(),
  /** A reader that is needed, and the renders below it that therefore stay. */
  reader: z.object({ name: z.string(), where: z.string().optional(), renders: count }).optional(),
  /** The rest is from the trials of journey methods 1 and 2. Components that look idle, and without which the screen ends otherwise. */
  needed: z.array(z.string()).optional(),
  /** The trials' times, and those of the plain visits of the same rounds. */
  rounds: z.array(roundSchema),
  plain: z.array(roundSchema),
});

const comparisonSchema = z.object({
  ...comparisonKeyShape,
  /** Why sampling ended. Absent while it has not, and in a run of counts only. */
  stopped: z.enum(["precision", "time"]).optional(),
});

const sourceSchema = z.object({ file: z.string(), text: z.string() });

/** What the catalog said of a built-in store when it was measured. */
const listingSchema = z.object({
  /** What a sentence calls it. */
  name: z.string(),
  place: count,
  byDefault: z.boolean().optional(),
  described: z
    .object({ inList: z.string(), elsewhere: z.string().optional(), isReadByAll: z.boolean().optional() })
    .optional(),
});

const storeSchema = z.object({
  id: z.string(),
  title: z.string(),
  listing: listingSchema.optional(),
  group: z.enum(["reference", "context", "external", "legacy", "custom"]),
  effort: z.number(),
  floor: z.boolean(),
  /** In a run with --against: the store that this one is the base commit's version of. */
  baseOf: z.string().optional(),
  family: z.string().optional(),
  /** Its own build plugins, with their versions. */
  plugins: z.array(z.string()).optional(),
  /** What to know beside its figures, by operation, or under "all". */
  remarks: z.record(z.string(), z.string()).optional(),
  packages: z.record(z.string(), z.string()),
  /** The functions that React Compiler compiled. */
  compiled: z.array(z.string()).optional(),
  bundleBytes: z.number().optional(),
  /** Of a journey's app: what its timers rendered between the steps, each cause at its largest. */
  apart: z.array(causeSchema).optional(),
  /** Of a journey's app: the components that are its own, and not its packages'. */
  components: z.array(z.string()).optional(),
  /** Of a journey's app: what it does that an earlier method of journeys did not follow. */
  uses: z.array(z.string()).optional(),
  /** Of a journey's app: the requests other than GET, HEAD and OPTIONS that all its visits sent. */
  writes: count.optional(),
  sources: z.array(sourceSchema),
  hash: z.string(),
});

const scenarioSchema = z.object({
  id: z.string(),
  title: z.string(),
  sizeMeans: z.string(),
  /** What a built-in scenario is drawn with, and the scenario that is the same in plain markup. */
  kit: z.string().optional(),
  twinOf: z.string().optional(),
  isJourney: z.literal(true).optional(),
  hash: z.string(),
  operations: z.array(
    z.object({ id: z.string(), title: z.string(), kind: z.enum(["mount", "update", "stream"]) }),
  ),
});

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

export const estimateSchema = z.object({
  value: z.number(),
  low: z.number().optional(),
  high: z.number().optional(),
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

export const resultsSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  startedAt: z.iso.datetime(),
  seconds: count,
  timingSeconds: count,
  partial: z.boolean(),
  /** The command lines that measure this again. */
  commands: z.array(z.array(z.string())),
  /** Absent when no cells were asked for, as in the findings of `concurrent` and `claims`. */
  settings: settingsSchema.optional(),
  environment: environmentSchema,
  /** In merged results, the machines of the other parts, where they differ. */
  otherEnvironments: z.array(environmentSchema).optional(),
  git: gitSchema.optional(),
  harnessHash: z.string(),
  /** Which version of each method measured this. An absent one is 1. */
  method: z
    .object({ steps: size.optional(), statistics: size.optional(), journeys: size.optional() })
    .optional(),
  against: z
    .object({
      commit: z.string(),
      /** Scenarios that were not compared because they had changed. Only stored runs have any. */
      changedScenarios: z.array(z.string()),
      /** Scenarios whose code differs between the sides, each of which ran its own. */
      editedScenarios: z.array(z.string()).optional(),
      newScenarios: z.array(z.string()).optional(),
      newStores: z.array(z.string()),
      /** Why the base could not be set up, under --allow-missing. */
      failure: z.string().optional(),
    })
    .optional(),
  stores: z.array(storeSchema),
  scenarios: z.array(scenarioSchema),
  comparisons: z.array(comparisonSchema),
  cells: z.array(cellSchema),
  /** While a journey is partial: the apps whose counting has finished. */
  counted: z.array(z.string()).optional(),
  whatIf: z.array(whatIfSchema).optional(),
  incidents: z.array(z.object({ at: z.string(), message: z.string() })),
  concurrent: z.array(concurrentSchema).optional(),
  claims: z.array(claimSchema).optional(),
});

export type Results = z.infer<typeof resultsSchema>;
export type { Settings } from "../options/settings.ts";
export type Environment = z.infer<typeof environmentSchema>;
export type Git = z.infer<typeof gitSchema>;
export type Cell = z.infer<typeof cellSchema>;
export type Counts = NonNullable<Cell["counts"]>;
export type Cause = z.infer<typeof causeSchema>;
export type WhatIf = z.infer<typeof whatIfSchema>;
export type Round = z.infer<typeof roundSchema>;
export type Comparison = z.infer<typeof comparisonSchema>;
export type ComparisonKey = Pick<Comparison, "scenario" | "operation" | "size">;
export type StoreInfo = z.infer<typeof storeSchema>;
export type Listing = z.infer<typeof listingSchema>;
export type ScenarioInfo = z.infer<typeof scenarioSchema>;
export type Status = z.infer<typeof statusSchema>;
export type FailedStatus = Exclude<Status, "ok">;
export type Failure = z.infer<typeof failureSchema>;
export type { Estimate } from "../stats/estimate.ts";
export type ConcurrentFinding = z.infer<typeof concurrentSchema>;
export type ClaimFinding = z.infer<typeof claimSchema>;
