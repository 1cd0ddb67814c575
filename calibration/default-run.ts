// The run that everybody starts with: how long it takes, how precise it is, and whether that precision is real.
import { quantile } from "simple-statistics";
import { type Figure, figuresOf, type Results, run } from "../harness/index.ts";
import type { Job } from "../harness/measure/job.ts";
import type { Lab } from "../harness/measure/lab.ts";
import { measureInMemory } from "../harness/measure/measure.ts";
import { cellName } from "../harness/results/keys.ts";
import { marginPercent } from "../harness/stats/estimate.ts";
import { slowdown } from "../harness/stats/timing.ts";
import { makeTempFolder } from "../harness/support/folders.ts";
import {
  type Experiment,
  measureStores,
  type Outcome,
  percentOff,
  planFor,
  repeat,
  signed,
  timed,
} from "./experiment.ts";

type Measured = Figure & { value: number };

function figures(results: Results, wanted: Figure["metric"]): Map<string, Measured> {
  const all = figuresOf(results).filter(
    ({ metric, store }) => metric === wanted && store !== results.settings?.baseline,
  );
  return new Map(all.map((figure) => [cellName(figure), figure as Measured]));
}

function pairsOf(first: Results, second: Results, metric: Figure["metric"]): [Measured, Measured][] {
  const later = figures(second, metric);
  return [...figures(first, metric)].map(([name, figure]) => [figure, later.get(name) as Measured]);
}

const logMargin = (figure: Measured): number => Math.log(1 + marginPercent(figure) / 100);
const logGap = ([a, b]: [Measured, Measured]): number => Math.abs(Math.log(a.value / b.value));
const percentOf = (log: number): string => `${((Math.exp(log) - 1) * 100).toFixed(1)}%`;

export const defaultRun: Experiment = async () => {
  const runs = await repeat(2, () => timed(async () => (await run({ cwd: makeTempFolder() })).results));
  const [first, second] = runs.map(([results]) => results) as [Results, Results];
  const widths = (share: number): number[] =>
    [first, second].map((results) =>
      quantile([...figures(results, "update-ratio").values()].map(marginPercent), share),
    );
  const atMost = (target: string, values: number[], most: number, unit: string): Outcome => ({
    target,
    measured: values.map((value) => `${value.toFixed(unit === "%" ? 1 : 0)}${unit}`).join(" and "),
    isMet: Math.max(...values) <= most,
  });
  const ratios = pairsOf(first, second, "update-ratio");
  const agreeing = ratios.filter((pair) => logGap(pair) <= Math.hypot(...pair.map(logMargin))).length;
  const heapGap = quantile(pairsOf(first, second, "heap-kb").map(logGap), 0.9);
  return [
    atMost(
      "two default runs: at most 300 s each",
      runs.map(([, seconds]) => seconds),
      300,
      " s",
    ),
    atMost("their median update-ratio: within ±8%", widths(0.5), 8, "%"),
    atMost("nine in ten: within ±20%", widths(0.9), 20, "%"),
    {
      target: "they agree, within their combined intervals, on 90% of ratios",
      measured: `${agreeing} of ${ratios.length}, with a median gap of ${percentOf(quantile(ratios.map(logGap), 0.5))}`,
      isMet: agreeing >= 0.9 * ratios.length,
    },
    {
      target: "nine in ten heap-kb repeat within 5%",
      measured: percentOf(heapGap),
      isMet: heapGap <= Math.log(1.05),
    },
  ];
};

export const quick: Experiment = async () => {
  const [, seconds] = await timed(() => run({ cwd: makeTempFolder(), quick: true }));
  return [{ target: "--quick: at most 60 s", measured: `${seconds.toFixed(0)} s`, isMet: seconds <= 60 }];
};

/** The slowest store over the fastest, with the default run's budget, as it is and with one thing changed. */
async function ratiosWith(
  lab: Lab,
  what: string,
  change: Pick<Job, "warmUps" | "freshProcesses">,
): Promise<Outcome[]> {
  const config = {
    stores: ["floor", "context-naive"],
    scenarios: ["counter", "cart"],
    // Enough of them for the default run's budget to apply.
    operations: ["increment", "burst", "update-quantity", "update-many", "clear"],
    precision: 0.1,
    maxTime: 30,
  };
  const { plan, contenders } = await planFor(config);
  const usual = await measureInMemory(lab, plan, contenders);
  const longer = { ...plan, settings: { ...plan.settings, maxTime: change.warmUps ? 90 : 45 } };
  const changed = await measureInMemory(lab, longer, contenders, change);
  return pairsOf(usual, changed, "update-ratio")
    .filter(([{ operation }]) => ["increment", "update-quantity", "clear"].includes(operation))
    .map(([before, after]) => {
      const off = percentOff(before.value, after.value);
      const shown = [before, after].map(
        (ratio) => `${ratio.value.toFixed(2)} ±${marginPercent(ratio).toFixed(0)}%`,
      );
      return {
        target: `${before.operation}, context-naive over floor: within 10% of the ratio ${what}`,
        measured: `${shown.join(" against ")} (${signed(off)})`,
        isMet: Math.abs(off) <= 10,
      };
    });
}

export const warmUp: Experiment = (lab) => ratiosWith(lab, "after ten times the warm-up", { warmUps: 10 });

export const reuse: Experiment = (lab) =>
  ratiosWith(lab, "with a new process for each page", { freshProcesses: true });

export const throttle: Experiment = async (lab) => {
  const config = {
    stores: ["floor", "zustand", "context-split"],
    scenarios: ["counter", "cart"],
    operations: ["increment", "update-quantity"],
    maxTime: 1,
  };
  const { cells } = await measureStores(lab, { ...config, cpuThrottle: 4 });
  return cells.map(({ store, operation, rounds }) => {
    const times = slowdown(rounds)?.value ?? Number.NaN;
    return {
      target: `--cpu-throttle 4 slows ${store}'s ${operation} by 3 to 5 times`,
      measured: `${times.toFixed(1)}×`,
      isMet: times >= 3 && times <= 5,
    };
  });
};
