// The run that everybody starts with: how long it takes, how precise it is, and whether its answer repeats.
// A machine keeps one speed for minutes, so each call makes one run and judges it with the two before it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { geometricMean, median, quantile } from "simple-statistics";
import { advise } from "../harness/bench/report/advice/advice.ts";
import { sidesOf } from "../harness/bench/report/findings/sides.ts";
import { isReadByAll } from "../harness/bench/report/names.ts";
import type { Results, Table } from "../harness/bench/results.ts";
import { groupBy } from "../harness/core/results/keys.ts";
import { summarize } from "../harness/core/results/summary.ts";
import { METHOD } from "../harness/core/run/provenance.ts";
import { type Estimate, isRough, marginPercent } from "../harness/core/stats/estimate.ts";
import { TIMES } from "../harness/core/stats/samples.ts";
import { differenceOf } from "../harness/core/stats/ties.ts";
import { inPackage } from "../harness/core/support/paths.ts";
import { readResults } from "../harness/index.ts";
import { type Experiment, figures, type Measured, type Outcome, pairsOf } from "./experiment.ts";

const FOLDER = inPackage("reports/calibration");
const RUNS = 3;
/** A run whose typical round took this many times the fastest round of any met a busy machine. */
const BUSY = 1.25;

interface Watched {
  secondsToFindings: number;
  seconds: number;
  stdout: string;
}

type Run = Watched & { results: Results; mains: Table[] };

/** Runs the real command, as a person does. */
async function makeRun(): Promise<void> {
  const folder = path.join(FOLDER, new Date().toISOString().replaceAll(":", "-"));
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const child = spawn(process.execPath, [inPackage("bin/statebench.js"), "run", "--out", folder], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let [stdout, secondsToFindings] = ["", 0];
  child.stdout.setEncoding("utf8").on("data", (text) => {
    secondsToFindings ||= seconds();
    stdout += text;
  });
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`The default run exited with ${code}.\n${stdout}`);
  const watched: Watched = { secondsToFindings, seconds: seconds(), stdout };
  writeFileSync(path.join(folder, "watched.json"), JSON.stringify(watched));
}

/** The latest runs of the present method. */
function latestRuns(): Run[] {
  const runs = readdirSync(FOLDER)
    .sort()
    .map((name) => path.join(FOLDER, name, "watched.json"))
    .filter(existsSync)
    .slice(-RUNS)
    .map((file): Run => {
      const results = readResults(path.dirname(file)) as Results;
      const mains = summarize(results).filter(({ rankedBy }) => rankedBy === "early-ms");
      return { ...(JSON.parse(readFileSync(file, "utf8")) as Watched), results, mains };
    });
  return runs.filter(({ results }) => results.method?.statistics === METHOD.statistics);
}

const levelsOf = (table: Table | undefined): number[] => table?.pairing("early-ms")?.levels ?? [];

function isBusy({ mains }: Run, all: readonly Run[]): boolean {
  const fastest = (place: number): number => Math.min(...all.flatMap((run) => levelsOf(run.mains[place])));
  return geometricMean(mains.map((table, place) => median(levelsOf(table)) / fastest(place))) > BUSY;
}

/** Whatever a finding may say of two sides, by their subject. */
function statementsOf({ mains }: Run): { subject: string; difference: string }[] {
  return mains.flatMap((table) => {
    const { context, store, remedy, rivals = [], ratio } = sidesOf(table) ?? {};
    if (!context || !store || !ratio) return [];
    const sides = [
      ...[context, remedy].flatMap((side) =>
        side ? { name: side.words, some: side.stores, others: store.stores } : [],
      ),
      ...rivals.flatMap((one, place) =>
        rivals
          .slice(0, place)
          .map((other) => ({ name: `${one.id} over ${other.id}`, some: [one], others: [other] })),
      ),
    ];
    return sides.map(({ name, some, others }) => ({
      subject: `${table.scenario}, ${name}`,
      difference: differenceOf(ratio(some, others)),
    }));
  });
}

function contradictions(runs: readonly Run[]): Outcome {
  const subjects = [...groupBy(runs.flatMap(statementsOf), ({ subject }) => subject)];
  const found = subjects.filter(
    ([, said]) =>
      ["same", "longer", "shorter"].filter((sure) => said.some((one) => one.difference === sure)).length > 1,
  );
  return {
    target: "no finding contradicts one of another run",
    measured: `${found.length} of ${subjects.length} subjects${found.map(([name]) => `; ${name}`).join("")}`,
    isMet: found.length === 0,
  };
}

function advice(runs: readonly Run[]): Outcome {
  const picks = runs.map(({ mains }) =>
    ["theme", "cart-mui"].map((id) => {
      const table = mains.find(({ scenario }) => scenario === id) as Table;
      const { recommended } = advise({ tables: mains }, { ...table, rate: 1 });
      const store = table.rows.find((row) => row.store.id === recommended)?.store;
      return {
        recommended,
        isRight: !!store && (id === "theme" ? store.group === "context" : !isReadByAll(table, store)),
      };
    }),
  );
  return {
    target: "the advisor picks Context for the theme, and for cart-mui no form that every row reads",
    measured: [
      ...new Set(picks.map((both) => both.map(({ recommended }) => recommended).join(" and "))),
    ].join("; "),
    isMet: picks.flat().every(({ isRight }) => isRight),
  };
}

const logMargin = (figure: Measured): number => Math.log(1 + marginPercent(figure) / 100);
const logGap = ([a, b]: [Measured, Measured]): number => Math.abs(Math.log(a.value / b.value));
const percentOf = (log: number): number => (Math.exp(log) - 1) * 100;

/** How many times its low end the high end of each printed interval is. */
const spansIn = (stdout: string): number[] => [
  ...[...stdout.matchAll(/\(([\d.]+)–([\d.]+)\)/g)].map(([, low, high]) => Number(high) / Number(low)),
  ...[...stdout.matchAll(/±([\d.,]+)%/g)].map(
    ([, margin = ""]) => (1 + Number(margin.replaceAll(",", "")) / 100) ** 2,
  ),
];

function judgeRuns(): Outcome[] {
  const runs = latestRuns();
  const busy = runs.map((run) => isBusy(run, runs));
  const atMost = (target: string, values: number[], calm: number, whenBusy = calm): Outcome => ({
    target,
    measured: values.map((value) => String(Number(value.toPrecision(3)))).join(", ") || "needs a second run",
    isMet: values.length > 0 && values.every((value, place) => value <= (busy[place] ? whenBusy : calm)),
  });
  const twos = runs.flatMap((later, place) =>
    runs.slice(0, place).map((earlier) => [earlier.results, later.results] as const),
  );
  const ratios = twos.map((two) => pairsOf(...two, "early-ratio"));
  const gaps = (share: number): number[] =>
    ratios.map((pairs) => percentOf(quantile(pairs.map(logGap), share)));
  const disagreeing = ratios.map(
    (pairs) =>
      (100 * pairs.filter((pair) => logGap(pair) > Math.hypot(...pair.map(logMargin))).length) / pairs.length,
  );
  const starts = runs.map(({ results }) => Date.parse(results.startedAt));
  const minutes = starts.slice(1).map((start, place) => (start - (starts[place] as number)) / 60_000);
  const plainRatios = ({ mains, results }: Run): Estimate[] =>
    mains
      .filter(({ scenarioInfo }) => !scenarioInfo.twinOf)
      .flatMap(({ rows }) => rows.filter(({ store }) => store.id !== results.settings?.baseline))
      .flatMap(({ metrics }) => metrics["early-ratio"] ?? []);
  const roughPercent = ({ results }: Run): number => {
    const times = [...TIMES, "early-ratio", "update-ratio"] as const;
    const all = times.flatMap((metric) => [...figures(results, metric).values()]);
    return (100 * all.filter(isRough).length) / all.length;
  };
  return [
    {
      target: `${RUNS} runs, half an hour apart or more (each call adds one)`,
      measured: `${busy.map((is) => (is ? "busy" : "calm")).join(", ")}, ${minutes.map(Math.floor).join(" and ")} min apart`,
      isMet: runs.length === RUNS && minutes.every((apart) => apart >= 30),
    },
    atMost(
      "seconds to the first findings: 55 calm, 75 busy",
      runs.map(({ secondsToFindings }) => secondsToFindings),
      55,
      75,
    ),
    atMost(
      "seconds to the end: 240",
      runs.map(({ seconds }) => seconds),
      240,
    ),
    atMost(
      "the plain screens' median early-ratio half-width, in %: 3 calm, 6 busy",
      runs.map((run) => median(plainRatios(run).map(marginPercent))),
      3,
      6,
    ),
    atMost("the times that are rough, in %: 20", runs.map(roughPercent), 20),
    atMost("any two runs' median gap in early-ratio, in %: 4", gaps(0.5), 4),
    atMost("their widest gap, in %: 20", gaps(1), 20),
    atMost("their ratios that disagree beyond their intervals, in %: 10", disagreeing, 10),
    atMost(
      "the gap within which nine in ten heap-kb repeat, in %: 5",
      twos.map((two) => percentOf(quantile(pairsOf(...two, "heap-kb").map(logGap), 0.9))),
      5,
    ),
    contradictions(runs),
    advice(runs),
    atMost(
      "the widest interval printed, as a factor: 2",
      runs.map(({ stdout }) => Math.max(1, ...spansIn(stdout))),
      2,
    ),
    atMost(
      "lines on stdout: 54",
      runs.map(({ stdout }) => stdout.trimEnd().split("\n").length),
      54,
    ),
  ];
}

export const defaultRun: Experiment = () => makeRun().then(judgeRuns);
