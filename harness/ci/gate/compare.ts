import { sum } from "simple-statistics";
import { memoOf } from "../../core/memo.ts";
import { footingOf, isExact, METRIC_NAMES, METRICS, type Metric, saysSomething } from "../../core/metrics.ts";
import type { Thresholds } from "../../core/options/table.ts";
import { exceeds, type Limits, limitsOf, REPEATABLE, roseBeyond } from "../../core/options/thresholds.ts";
import {
  change,
  changedScenarios,
  machineChanges,
  packageChanges,
  versionChanges,
} from "../../core/results/differences.ts";
import { methodChanges, ungatedBetween, versionsOf } from "../../core/results/earlier/methods.ts";
import { cellName, groupBy, thatApply, unique } from "../../core/results/keys.ts";
import type { Cause, Cell, Estimate, Results, Status, StoreInfo } from "../../core/results/schema.ts";
import { sharesIn } from "../../core/results/shares.ts";
import { type Basis, isBroken, type Metrics, summarize, type Table } from "../../core/results/summary.ts";
import { mapEstimate } from "../../core/stats/estimate.ts";
import { UsageError } from "../../core/support/errors.ts";
import { kindOf } from "../../kinds.ts";
import { type Gap, gapsOf } from "./gaps.ts";

export interface CountChange {
  /** For bundle-bytes, which belongs to a store, the store. */
  cell: string;
  metric: Metric;
  base: number;
  head: number;
  regression: boolean;
  /** It would be a regression, but for --accept. */
  isAccepted?: true;
  /** The components, packages or files that account for it, largest first. */
  causes: string[];
  /** In a journey: the contexts, stores and states whose renders changed, largest first. */
  startedBy?: string[];
  /** Whether it varies between visits, on either side. */
  isInexact?: boolean;
}

export interface TimeChange {
  cell: string;
  metric: Basis;
  base: Estimate;
  head: Estimate;
  /** Head over base. It has an interval only when both sides were measured together. */
  ratio: Estimate;
  regression: boolean;
  isAccepted?: true;
}

export interface StatusChange {
  cell: string;
  base?: Status;
  head: Status;
  cause?: string;
  regression: boolean;
}

/** The output of `statebench compare --format json`. */
export interface Verdict extends Limits {
  passed: boolean;
  compared: number;
  /** Whether the times were measured together, and so can gate. */
  paired: boolean;
  counts: CountChange[];
  /** Warmed script times. */
  times: TimeChange[];
  /** With layout and paint: on new pages for a main operation, and otherwise on warmed ones. */
  drawnTimes: TimeChange[];
  statuses: StatusChange[];
  /** What could not be compared. Unless --allow-missing or --accept excuses it, the verdict has not passed. */
  missing: Gap[];
  onlyInBase: string[];
  onlyInHead: string[];
  differences: string[];
  notes: string[];
}

interface Measured {
  cell: Cell;
  store: StoreInfo;
  metrics: Metrics;
  table: Table;
  fixFor(cause: Cause): string | undefined;
}

/** Cells by name. A base commit's cells go under the name of their counterpart. */
function sideOf(run: Results, tables: readonly Table[], isBase: boolean): Map<string, Measured> {
  return new Map(
    tables.flatMap((table) =>
      table.rows
        .filter(({ store }) => isBase === !!store.baseOf)
        .map(({ cell, store, metrics }): [string, Measured] => [
          cellName({ ...cell, store: store.baseOf ?? store.id }),
          { cell, store, metrics, table, fixFor: (cause) => kindOf(run).fixFor?.(run, cell, cause) },
        ]),
    ),
  );
}

function largestChanges(base: Record<string, number> = {}, head: Record<string, number> = {}): string[] {
  return unique([...Object.keys(base), ...Object.keys(head)])
    .map((name) => ({ name, by: (head[name] ?? 0) - (base[name] ?? 0) }))
    .filter(({ by }) => by !== 0)
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by))
    .map(({ name, by }) => `${name} ${by > 0 ? "+" : ""}${by}`);
}

/** By name and not by line, since an edit moves lines. Of several hooks with one name, the line is that of the one which changed most. */
function causesThatChanged(base: Measured, head: Measured): string[] {
  const [before, after] = [base, head].map(({ cell }) =>
    groupBy(cell.counts?.causes ?? [], ({ kind, source, remount }) =>
      remount ? `${source} mounted again with a new ${remount}` : `${kind} ${source}`,
    ),
  );
  const renders = (causes = new Map<string, Cause[]>()): Record<string, number> =>
    Object.fromEntries([...causes].map(([name, same]) => [name, sum(same.map((cause) => cause.renders))]));
  return largestChanges(renders(before), renders(after)).map((words) => {
    const name = words.slice(0, words.lastIndexOf(" "));
    const hasGrown = words.includes("+", name.length);
    const [more = [], fewer = []] = (hasGrown ? [after, before] : [before, after]).map((side) =>
      side?.get(name),
    );
    const gapOf = (cause: Cause): number =>
      cause.renders -
      (fewer.find(({ where, renders: same }) => where === cause.where || same === cause.renders)?.renders ??
        0);
    const [cause] = more.toSorted((a, b) => gapOf(b) - gapOf(a));
    const fix = hasGrown && cause && head.fixFor(cause);
    return `${words}${cause?.where ? ` (${cause.where})` : ""}${fix ? `. ${fix}` : ""}`;
  });
}

function callsByComponent({ cell: { counts } }: Measured): Record<string, number> {
  const calls = new Map(Object.entries(counts?.rendersBy ?? {}));
  for (const [name, count] of Object.entries(counts?.bailOutsBy ?? {}))
    calls.set(name, (calls.get(name) ?? 0) + count);
  return Object.fromEntries(calls);
}

function mountsOf(
  { cell }: Measured,
  isWanted = (cause: Cause) => cause.kind === "mount",
): Record<string, number> {
  const bySource = groupBy((cell.counts?.causes ?? []).filter(isWanted), ({ source }) => source);
  return Object.fromEntries(
    [...bySource].map(([source, same]) => [source, sum(same.map(({ renders }) => renders))]),
  );
}

const remountsIn = (side: Measured): number => sum(Object.values(mountsOf(side, ({ remount }) => !!remount)));

function causesOf(metric: Metric, base: Measured, head: Measured): string[] {
  if (METRICS[metric].usually !== undefined)
    return largestChanges(sharesIn(base.cell.counts, metric), sharesIn(head.cell.counts, metric));
  if (metric === "calls") return largestChanges(base.cell.counts?.callsBy, head.cell.counts?.callsBy);
  if (metric === "mounts") return largestChanges(mountsOf(base), mountsOf(head));
  if (metric === "component-calls") return largestChanges(callsByComponent(base), callsByComponent(head));
  if (METRICS[metric].unit !== "bytes" && METRICS[metric].unit !== "elements")
    return largestChanges(base.cell.counts?.rendersBy, head.cell.counts?.rendersBy);
  const edited = (head.store.sources ?? []).filter(
    ({ text }) => !base.store.sources?.some((source) => source.text === text),
  );
  const causes = [
    ...packageChanges(base.store.packages, head.store.packages),
    ...edited.map(({ file }) => file),
  ];
  return causes.length > 0 || metric !== "bundle-bytes"
    ? causes
    : ["no version or source of the store differs: look at floor, the bundler or a patched package"];
}

export function regressionsIn({
  statuses,
  counts,
  times,
  drawnTimes,
}: Pick<Verdict, "statuses" | "counts" | "times" | "drawnTimes">): number {
  return [...statuses, ...counts, ...times, ...drawnTimes].filter(({ regression }) => regression).length;
}

/**
 * Deferring an update renders its urgent part twice, in two commits. Where that has made fewer renders block,
 * this is the share of a figure that it accounts for.
 */
function shareOfDeferring(metric: Metric, base: Measured, head: Measured, limits: Limits): number {
  const [before, after] = [base, head].map(({ metrics }) => {
    const [all = 0, blocking = all] = [metrics.renders?.value, metrics["blocking-renders"]?.value];
    return { all, blocking, deferred: all - blocking };
  }) as [Split, Split];
  const added = Math.min(after.blocking, after.deferred - before.deferred);
  if (
    !base.metrics["blocking-renders"] ||
    added <= 0 ||
    !exceeds("blocking-renders", after.blocking, before.blocking, limits)
  )
    return 0;
  if (metric === "commits") return 1 / 2;
  return FOLLOW_RENDERS.includes(metric) ? added / after.all : 0;
}

type Split = Record<"all" | "blocking" | "deferred", number>;
const FOLLOW_RENDERS: Metric[] = ["renders", "component-calls", "calls", "allocated-bytes"];

function countChanges(name: string, base: Measured, head: Measured, limits: Limits): CountChange[] {
  return REPEATABLE.flatMap((metric) => {
    const [from, to] = [base.metrics[metric], head.metrics[metric]];
    if (!from || !to || from.value === to.value || !saysSomething(metric, [base, head])) return [];
    // A mount is never idle, so a remount would read as a gain, and its mending as a loss.
    if (metric === "idle-renders" && (to.value - from.value) * (remountsIn(head) - remountsIn(base)) < 0)
      return [];
    const [before, after] = [from.value, to.value];
    // A measured figure wobbles, so it is listed only when it has moved by enough to gate.
    const hasMoved = exceeds(metric, before, after, limits) || exceeds(metric, after, before, limits);
    if (!isExact(metric) && !hasMoved) return [];
    const cell = metric === "bundle-bytes" ? head.store.id : name;
    const share = shareOfDeferring(metric, base, head, limits);
    return {
      cell,
      metric,
      base: before,
      head: after,
      regression: roseBeyond(
        metric,
        from,
        mapEstimate(to, (value) => (share > 0 ? Math.round(value * (1 - share)) : value)),
        limits,
      ),
      ...(head.cell.counts?.causes &&
        METRICS[metric].usually === undefined && { startedBy: causesThatChanged(base, head) }),
      ...((from.low ?? to.low) !== undefined && { isInexact: true }),
      causes: causesOf(metric, base, head),
    };
  });
}

const drawnMetricOf = ({ metrics }: Measured): Basis =>
  (["input-ms", "early-ms"] as const).find((metric) => metrics[metric]) ?? "frame-ms";

/** What a team has said of one change. */
export interface Excuses {
  allowMissing?: boolean;
  accept?: boolean;
}

/** One run on both sides stands for the two sides of a run with --against. */
function compareSides(
  baseRun: Results,
  headRun: Results,
  { paired, allowMissing, accept }: Excuses & { paired: boolean },
  given: Thresholds,
): Omit<Verdict, "differences" | "notes"> {
  const kind = kindOf(headRun);
  const limits = limitsOf(headRun.kind, given);
  const accepting = <Change extends { regression: boolean }>(change: Change): Change =>
    accept && change.regression ? { ...change, regression: false, isAccepted: true } : change;
  const tables = summarize(headRun);
  const [baseSide, headSide] = [
    sideOf(baseRun, paired ? tables : summarize(baseRun), paired),
    sideOf(headRun, tables, false),
  ];
  const pairs = [...headSide].flatMap(([name, head]) => {
    const base = baseSide.get(name);
    return base ? { name, base, head } : [];
  });
  const alike = pairs.filter(({ base, head }) => !kind.whyUnlike?.(base.cell, head.cell));

  const statuses = [...headSide].flatMap(([name, { cell }]): StatusChange[] => {
    const base = baseSide.get(name)?.cell.status;
    if (cell.status === (base ?? "ok")) return [];
    const regression = base === "ok" || (isBroken(cell) && (base === undefined || base === "incompatible"));
    return [{ cell: name, base, head: cell.status, cause: cell.failure?.message, regression }];
  });

  const gating = (store: StoreInfo): Limits =>
    ungatedBetween(baseRun, headRun).has(store.id) ? { ...limits, thresholds: {} } : limits;
  const all = alike.flatMap(({ name, base, head }) =>
    countChanges(name, base, head, gating(head.store)).map(accepting),
  );
  const counts = [...new Map(all.map((entry) => [`${entry.cell} ${entry.metric}`, entry])).values()];

  const timed = alike
    .flatMap((pair) =>
      (["update-ms", drawnMetricOf(pair.base)] as const).map((metric) => ({ ...pair, metric })),
    )
    .filter(({ base, head, metric }) => base.metrics[metric] && head.metrics[metric]);
  const allTimes = timed.map(({ name, base, head, metric }): TimeChange => {
    const [before, after] = [base.metrics[metric], head.metrics[metric]] as [Estimate, Estimate];
    const ratio = (paired && head.table.ratio(metric, head.store.id, base.store.id, timed.length)) || {
      value: after.value / before.value,
    };
    const regression = exceeds(metric, 1, ratio.low ?? 0, limits);
    return accepting({ cell: name, metric, base: before, head: after, ratio, regression });
  });
  const times = allTimes.filter(({ metric }) => metric === "update-ms");
  const drawnTimes = allTimes.filter(({ metric }) => metric !== "update-ms");
  const lost = (base: Measured | undefined, head: Measured): Metric[] =>
    // A journey that ends early, or is never quiet, has no tick, and says so itself.
    (paired ? METRIC_NAMES : REPEATABLE).filter(
      (metric) =>
        metric !== "background-renders" &&
        limits.thresholds[metric] !== undefined &&
        base?.metrics[metric] &&
        !head.metrics[metric],
    );
  const onlyInBase = [...baseSide.keys()].filter((name) => !headSide.has(name));

  const crashed = [...headSide].flatMap(([name, { cell }]) => (isBroken(cell) ? name : []));
  const isAcceptable = ({ cells }: Gap): boolean =>
    cells.length > 0 && !cells.some((name) => crashed.includes(name));

  const partial = paired
    ? [headRun.partial && "The run"]
    : [baseRun.partial && "The base run", headRun.partial && "The head run"];
  const missing = gapsOf(
    [...headSide].map(([name, head]) => {
      const base = baseSide.get(name);
      return { name, head: head.cell, base: base?.cell, lost: lost(base, head) };
    }),
    paired ? headRun : { ...headRun, against: undefined },
    partial.filter((run) => run !== false),
    onlyInBase,
  ).map((gap): Gap => (accept && isAcceptable(gap) ? { ...gap, isAccepted: true } : gap));

  return {
    passed:
      regressionsIn({ statuses, counts, times, drawnTimes }) === 0 &&
      missing.every(({ excusable, isAccepted }) => isAccepted || (excusable && allowMissing)),
    missing,
    compared: pairs.length,
    paired,
    ...limits,
    counts,
    times,
    drawnTimes,
    statuses,
    onlyInBase,
    onlyInHead: [...headSide.keys()].filter((name) => !baseSide.has(name)),
  };
}

/** Two separate runs. Their times are shown, and never gate. */
export function compareRuns(
  base: Results,
  head: Results,
  thresholds: Thresholds = {},
  excuses: Excuses = {},
): Verdict {
  const moved = methodChanges(versionsOf(base), versionsOf(head));
  const footing = (metric: Metric, { method, environment }: Results): string =>
    footingOf(metric, { steps: method.steps, browser: environment.browser });
  const ungated = REPEATABLE.filter((metric) => footing(metric, base) !== footing(metric, head));
  const gating = { ...thresholds, ...Object.fromEntries(ungated.map((metric) => [metric, undefined])) };
  const verdict = compareSides(base, head, { ...excuses, paired: false }, gating);
  if (verdict.compared === 0 && !excuses.allowMissing && !base.partial && !head.partial) {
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
    differences: [
      ...versionChanges(base, head),
      ...change("memo", memoOf(base.settings), memoOf(head.settings)),
      ...machineChanges(base, head),
      ...settings,
      ...[moved.counts, moved.calls, verdict.times.length > 0 && moved.times].flatMap((what) => what || []),
    ],
    notes: thatApply([
      ...changedScenarios(base, head).map(
        (id) => `The scenario ${id} changed, so its counts may have moved with no change to a store.`,
      ),
      ...ungatedBetween(base, head).values(),
      ungated.length > 0 &&
        `The browser or the method changed between these runs, so these do not gate here: ${ungated.join(", ")}.`,
    ]),
  };
}

/** The two sides of one run with --against. */
export function compareWithin(
  results: Results,
  thresholds: Thresholds = {},
  { allowMissing = results.settings?.allowMissing, accept = results.settings?.accept }: Excuses = {},
): Verdict {
  const versions = results.stores.flatMap(({ baseOf, packages }) => {
    const head = results.stores.find(({ id }) => id === baseOf);
    return head && Object.keys(packages).length > 0 ? packageChanges(packages, head.packages) : [];
  });
  return {
    ...compareSides(
      results,
      results,
      { paired: true, allowMissing, accept },
      { ...results.settings?.thresholds, ...thresholds },
    ),
    differences: unique(versions),
    notes: (results.against?.editedScenarios ?? []).map(
      (id) => `The scenario ${id}, or a file that it imports, changed. Each side ran its own version.`,
    ),
  };
}
