import { UsageError } from "../errors.ts";
import type { Thresholds } from "../plan/options.ts";
import {
  change,
  changedScenarios,
  machineChanges,
  packageChanges,
  versionChanges,
} from "../results/differences.ts";
import { cellName, unique } from "../results/keys.ts";
import { METRIC_NAMES, METRICS, type Metric } from "../results/metrics.ts";
import type { Cell, Estimate, Results, Status, StoreInfo } from "../results/schema.ts";
import { type Metrics, metricsOf } from "../results/summary.ts";
import { pairedRatio } from "../stats/timing.ts";
import { DEFAULT_THRESHOLDS } from "./thresholds.ts";

export interface CountChange {
  /** For bundle-bytes, which belongs to a store, the store. */
  cell: string;
  metric: Metric;
  base: number;
  head: number;
  regression: boolean;
  /** The components, packages or files that account for it, largest first. */
  causes: string[];
}

export interface TimeChange {
  cell: string;
  base: Estimate;
  head: Estimate;
  /** Head over base. It has an interval only when both sides were measured together. */
  ratio: Estimate;
  regression: boolean;
}

export interface StatusChange {
  cell: string;
  base?: Status;
  head: Status;
  cause?: string;
  regression: boolean;
}

/** The output of `statebench compare --format json`. */
export interface Verdict {
  passed: boolean;
  compared: number;
  /** Whether the times were measured together, and so can gate. */
  paired: boolean;
  thresholds: Thresholds;
  counts: CountChange[];
  times: TimeChange[];
  statuses: StatusChange[];
  onlyInBase: string[];
  onlyInHead: string[];
  differences: string[];
  notes: string[];
}

interface Measured {
  cell: Cell;
  store: StoreInfo;
  metrics: Metrics;
}

/** Cells by name. A base commit's cells go under the name of their counterpart. */
function sideOf(results: Results, isBase: boolean): Map<string, Measured> {
  const stores = new Map(results.stores.map((store) => [store.id, store]));
  return new Map(
    results.cells.flatMap((cell) => {
      const store = stores.get(cell.store) as StoreInfo;
      if (isBase !== !!store.baseOf) return [];
      return [
        [
          cellName({ ...cell, store: store.baseOf ?? store.id }),
          { cell, store, metrics: metricsOf(cell, store) },
        ] as const,
      ];
    }),
  );
}

export function exceeds(base: number, head: number, percent: number | undefined): boolean {
  return percent !== undefined && (head - base) * 100 > Math.abs(base) * percent;
}

function largestChanges(base: Record<string, number> = {}, head: Record<string, number> = {}): string[] {
  return unique([...Object.keys(base), ...Object.keys(head)])
    .map((name) => ({ name, by: (head[name] ?? 0) - (base[name] ?? 0) }))
    .filter(({ by }) => by !== 0)
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by))
    .map(({ name, by }) => `${name} ${by > 0 ? "+" : ""}${by}`);
}

function causesOf(metric: Metric, base: Measured, head: Measured): string[] {
  if (metric === "calls") return largestChanges(base.cell.counts?.callsBy, head.cell.counts?.callsBy);
  if (metric !== "bundle-bytes")
    return largestChanges(base.cell.counts?.rendersBy, head.cell.counts?.rendersBy);
  const edited = head.store.sources.filter(
    ({ text }) => !base.store.sources.some((source) => source.text === text),
  );
  const causes = [
    ...packageChanges(base.store.packages, head.store.packages),
    ...edited.map(({ file }) => file),
  ];
  return causes.length > 0
    ? causes
    : ["no version or source of the store differs: look at floor, the bundler or a patched package"];
}

function countChanges(name: string, base: Measured, head: Measured, thresholds: Thresholds): CountChange[] {
  return METRIC_NAMES.flatMap((metric) => {
    const [before, after] = [base.metrics[metric]?.value, head.metrics[metric]?.value];
    if (!METRICS[metric].exact || before === undefined || after === undefined || before === after) return [];
    const cell = metric === "bundle-bytes" ? head.store.id : name;
    return {
      cell,
      metric,
      base: before,
      head: after,
      regression: exceeds(before, after, thresholds[metric]),
      causes: causesOf(metric, base, head),
    };
  });
}

function compareSides(
  baseSide: Map<string, Measured>,
  headSide: Map<string, Measured>,
  given: Thresholds,
  paired: boolean,
): Omit<Verdict, "differences" | "notes"> {
  const thresholds = { ...DEFAULT_THRESHOLDS, ...given };
  const pairs = [...headSide].flatMap(([name, head]) => {
    const base = baseSide.get(name);
    return base ? { name, base, head } : [];
  });

  const statuses = [...headSide].flatMap(([name, { cell }]): StatusChange[] => {
    const base = baseSide.get(name)?.cell.status;
    if (cell.status === (base ?? "ok")) return [];
    const isBroken = cell.status !== "ok" && cell.status !== "incompatible";
    const regression = base === "ok" || (isBroken && (base === undefined || base === "incompatible"));
    return [{ cell: name, base, head: cell.status, cause: cell.failure?.message, regression }];
  });

  const all = pairs.flatMap(({ name, base, head }) => countChanges(name, base, head, thresholds));
  const counts = [...new Map(all.map((entry) => [`${entry.cell} ${entry.metric}`, entry])).values()];

  const timed = pairs.filter(({ base, head }) => base.metrics["update-ms"] && head.metrics["update-ms"]);
  const times = timed.map(({ name, base, head }): TimeChange => {
    const [before, after] = [base.metrics["update-ms"], head.metrics["update-ms"]] as [Estimate, Estimate];
    const ratio = (paired && pairedRatio(head.cell.rounds, base.cell.rounds, timed.length)) || {
      value: after.value / before.value,
    };
    return {
      cell: name,
      base: before,
      head: after,
      ratio,
      regression: exceeds(1, ratio.low ?? 0, thresholds["update-ms"]),
    };
  });

  return {
    passed: ![...statuses, ...counts, ...times].some(({ regression }) => regression),
    compared: pairs.length,
    paired,
    thresholds,
    counts,
    times,
    statuses,
    onlyInBase: [...baseSide.keys()].filter((name) => !headSide.has(name)),
    onlyInHead: [...headSide.keys()].filter((name) => !baseSide.has(name)),
  };
}

/** Two separate runs. Their times are shown, and never gate. */
export function compareRuns(base: Results, head: Results, thresholds: Thresholds = {}): Verdict {
  const verdict = compareSides(sideOf(base, false), sideOf(head, false), thresholds, false);
  if (verdict.compared === 0) {
    const example = (names: string[]): string => (names[0] ? `cells such as ${names[0]}` : "no cells");
    throw new UsageError(
      `The runs have no cell in common: the base has ${example(verdict.onlyInBase)}, and the head has ${example(verdict.onlyInHead)}.`,
    );
  }
  const settings = (["seed", "compiler", "cpuThrottle"] as const).flatMap((key) =>
    change(key, base.settings?.[key], head.settings?.[key]),
  );
  return {
    ...verdict,
    differences: [...versionChanges(base, head), ...machineChanges(base, head), ...settings],
    notes: [
      ...changedScenarios(base, head).map(
        (id) => `The scenario ${id} changed, so its counts may have moved with no change to a store.`,
      ),
      ...(base.partial ? ["The base run is partial."] : []),
      ...(head.partial ? ["The head run is partial."] : []),
    ],
  };
}

/** The two sides of one run with --against. */
export function compareWithin(results: Results, thresholds: Thresholds = {}): Verdict {
  const { changedScenarios = [], newStores = [] } = results.against ?? {};
  const headSide = new Map(
    [...sideOf(results, false)].filter(
      ([, { cell }]) => !changedScenarios.includes(cell.scenario) || cell.status !== "ok",
    ),
  );
  const versions = results.stores.flatMap(({ baseOf, packages }) => {
    const head = results.stores.find(({ id }) => id === baseOf);
    return head ? packageChanges(packages, head.packages) : [];
  });
  return {
    ...compareSides(
      sideOf(results, true),
      headSide,
      { ...results.settings?.thresholds, ...thresholds },
      true,
    ),
    differences: unique(versions),
    notes: [
      ...changedScenarios.map((id) => `The scenario ${id} itself changed, so it was not compared.`),
      ...newStores.map((id) => `The store ${id} does not exist at the base commit.`),
      ...(results.partial ? ["The run is partial."] : []),
    ],
  };
}
