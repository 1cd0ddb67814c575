// The run that everybody starts with: how long it takes, how precise it is, and whether that precision is real.
import { geometricMean, quantile } from "simple-statistics";
import { type Figure, figuresOf, type Results, run } from "../harness/index.ts";
import type { Lab } from "../harness/measure/lab.ts";
import { measureInMemory } from "../harness/measure/measure.ts";
import { judge } from "../harness/report/judge.ts";
import { cellName, groupBy } from "../harness/results/keys.ts";
import type { Metric } from "../harness/results/metrics.ts";
import { summarize } from "../harness/results/summary.ts";
import { marginPercent } from "../harness/stats/estimate.ts";
import { estimateOf } from "../harness/stats/timing.ts";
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

const defaultResults = async (): Promise<Results> => (await run({ cwd: makeTempFolder() })).results;

/** The margins of a metric, for the screens' main operations or for the others. */
function marginsOf(results: Results, metric: Metric, areMain: boolean): number[] {
  return summarize(results)
    .filter(({ rows }) => rows.some(({ metrics }) => metrics["early-ms"]) === areMain)
    .flatMap(({ rows }) => rows.filter(({ store }) => metric !== "update-ratio" || !store.floor))
    .flatMap(({ metrics }) => (metrics[metric] ? marginPercent(metrics[metric]) : []));
}

/** The cells that are within a frame in one run and over it in another. */
function flips(runs: readonly Results[]): Outcome {
  const fits = runs
    .map((results) => summarize(results))
    .flatMap((tables) =>
      tables.flatMap((table) =>
        judge(tables, table).map(({ store, fit }) => ({ name: `${table.name}/${store.id}`, fit })),
      ),
    );
  const cells = [...groupBy(fits, ({ name }) => name)];
  const flipped = cells.filter(([, all]) =>
    ["within", "over"].every((one) => all.some(({ fit }) => fit === one)),
  );
  return {
    target: "no store is within a frame in one and over it in another",
    measured: `${flipped.length} of ${cells.length} cells${flipped.map(([name]) => `, ${name}`).join("")}`,
    isMet: flipped.length === 0,
  };
}

const USERS_STORE = "./calibration/users-store.ts";
const SPLIT_OVER_ZUSTAND = { scenarios: ["cart"], operations: ["update-quantity"] };

function splitOverZustand(results: Results): number {
  const table = summarize(results, "zustand").find(({ name }) => name === "cart/update-quantity/1000");
  return (
    table?.rows.find(({ store }) => store.id === "context-split")?.metrics["update-ratio"]?.value ??
    Number.NaN
  );
}

/** Does a ratio depend on what else was selected? */
async function company(lab: Lab, defaults: readonly Results[]): Promise<Outcome> {
  const config = { ...SPLIT_OVER_ZUSTAND, precision: 3, maxTime: 60 };
  const ratios = {
    "default run": geometricMean(defaults.map(splitOverZustand)),
    pair: splitOverZustand(await measureStores(lab, { ...config, stores: ["zustand", "context-split"] })),
    "with a user's store": splitOverZustand(
      await measureStores(lab, { ...config, stores: ["default", USERS_STORE] }),
    ),
  };
  const spread = percentOff(Math.max(...Object.values(ratios)), Math.min(...Object.values(ratios)));
  const each = Object.entries(ratios).map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`);
  return {
    target: "context-split over zustand in the cart: the same within 12%, whatever is selected",
    measured: `${each.join(", ")} (${spread.toFixed(1)}% apart)`,
    isMet: spread <= 12,
  };
}

export const defaultRun: Experiment = async (lab) => {
  const timedRuns = await repeat(3, () => timed(defaultResults));
  const runs = timedRuns.map(([results]) => results);
  const atMost = (target: string, values: number[], most: number, unit: string): Outcome => ({
    target,
    measured: values.map((value) => `${value.toFixed(unit === "%" ? 1 : 0)}${unit}`).join(", "),
    isMet: Math.max(...values) <= most,
  });
  const widths = (metric: Metric, areMain: boolean, share = 0.5): number[] =>
    runs.map((results) => quantile(marginsOf(results, metric, areMain), share));
  const pairs = (metric: Metric): [Measured, Measured][] =>
    runs.flatMap((later, place) =>
      runs.slice(0, place).flatMap((earlier) => pairsOf(earlier, later, metric)),
    );
  const ratios = pairs("update-ratio");
  const agreeing = ratios.filter((pair) => logGap(pair) <= Math.hypot(...pair.map(logMargin))).length;
  const heapGap = quantile(pairs("heap-kb").map(logGap), 0.9);
  return [
    atMost(
      "three default runs: at most 300 s each",
      timedRuns.map(([, seconds]) => seconds),
      300,
      " s",
    ),
    atMost("main operations' median update-ratio: within ±8%", widths("update-ratio", true), 8, "%"),
    atMost("their median early-ms: within ±15%", widths("early-ms", true), 15, "%"),
    atMost("their widest early-ms: within ±40%", widths("early-ms", true, 1), 40, "%"),
    atMost("other operations' median update-ratio: within ±20%", widths("update-ratio", false), 20, "%"),
    flips(runs),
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
    await company(lab, runs),
  ];
};

export const quick: Experiment = async () => {
  const [, seconds] = await timed(() => run({ cwd: makeTempFolder(), quick: true }));
  return [{ target: "--quick: at most 60 s", measured: `${seconds.toFixed(0)} s`, isMet: seconds <= 60 }];
};

/** The slowest store over the fastest, as it is and after a far longer warm-up. */
export const warmUp: Experiment = async (lab) => {
  const { plan, contenders } = await planFor({
    stores: ["floor", "context-naive"],
    scenarios: ["counter", "cart"],
    operations: ["increment", "update-quantity", "clear"],
    precision: 0.1,
    maxTime: 60,
  });
  const usual = await measureInMemory(lab, plan, contenders);
  const longer = { ...plan, settings: { ...plan.settings, maxTime: 180 } };
  const changed = await measureInMemory(lab, longer, contenders, { warmUps: 10 });
  return pairsOf(usual, changed, "update-ratio").map(([before, after]) => {
    const off = percentOff(before.value, after.value);
    const shown = [before, after].map(
      (ratio) => `${ratio.value.toFixed(2)} ±${marginPercent(ratio).toFixed(0)}%`,
    );
    return {
      target: `${before.operation}, context-naive over floor: within 10% of the ratio after ten times the warm-up`,
      measured: `${shown.join(" against ")} (${signed(off)})`,
      isMet: Math.abs(off) <= 10,
    };
  });
};

export const throttle: Experiment = async (lab) => {
  const config = {
    stores: ["floor", "zustand", "context-split"],
    scenarios: ["counter", "cart"],
    operations: ["increment", "update-quantity"],
    maxTime: 1,
  };
  const { cells } = await measureStores(lab, { ...config, cpuThrottle: 4 });
  return cells.map(({ store, operation, rounds }) => {
    const times = estimateOf("slowdown", rounds)?.value ?? Number.NaN;
    return {
      target: `--cpu-throttle 4 slows ${store}'s ${operation} by 3 to 5 times`,
      measured: `${times.toFixed(1)}×`,
      isMet: times >= 3 && times <= 5,
    };
  });
};
