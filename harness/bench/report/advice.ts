// The advisor, for the page and for `statebench advise`.

import { unique } from "../../core/results/keys.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { type Basis, isCandidate, isTimed } from "../../core/results/summary.ts";
import { mapEstimate } from "../../core/stats/estimate.ts";
import { ABOUT_THE_SAME } from "../../core/stats/ties.ts";
import type { TableBlock } from "../../report/document.ts";
import { formatCount, formatMetric, formatPercent, roughly } from "../../report/format.ts";
import { nameOf, variantWords } from "../../report/names.ts";
import type { StoreInfo, Table } from "../results.ts";
import { fitInWords, missOf, standingOf } from "./fit-words.ts";
import { BASES, basisOf, type Fit, fitWithin, type Judgement, judge, sizesOf } from "./judge.ts";
import { memoizationOf, namesOf, screenOf, simplestOf } from "./names.ts";
import { byVariant, variantOf } from "./variants.ts";

export interface Question {
  scenario: string;
  operation: string;
  size: number;
  /** Updates a second. */
  rate: number;
  /** How many times slower than the measuring machine the device is. */
  slowdown?: number;
}

export interface Option {
  store: string;
  effort: number;
  /** The time of an update, by the advice's `metric`. */
  ms: Estimate;
  /** The first update's, where that was measured. */
  firstMs?: Estimate;
  /** The share of the main thread. */
  share: Estimate;
  /** Its time against a frame, judged together with the stores that it cannot be told from. */
  verdict: Fit;
  /** Whether it surely fits both a frame and the share that is allowed. False includes "too close to call". */
  fits: boolean;
  /** All that in words, such as "no: too busy". */
  answer: string;
}

export interface Advice {
  /** The size that the options are for: the one asked about, or else the nearest that was measured. */
  size: number;
  options: Option[];
  /** The simplest that fits, or if none surely does, the simplest of the cheapest. */
  recommended?: string;
  /** The ways in which the question lies outside what was measured. */
  outside: string[];
  summary: string;
  metric: Basis;
  isDrawn: boolean;
  /** The same question for the same screen in each other kit that the run has. */
  twins: (Omit<Advice, "twins"> & { scenario: string })[];
}

/** The rest is for layout, paint and the rest of the app. */
const MOST_SHARE = 0.5;
const MOST_RATE = 60;
const MOST_NAMED = 4;

function optionOf({ store, ms, firstMs, fit, together }: Judgement, rate: number): Option {
  const shareOf = (time: Estimate): Estimate => mapEstimate(time, (value) => (value * rate) / 1000);
  const load = fitWithin(together && shareOf(together), MOST_SHARE);
  const fits = fit === "within" && load === "within";
  const unsure = together ? "too close to call" : "too rough to judge";
  const answer =
    together && fit === "over"
      ? `no: ${missOf(together) ?? "over a frame"}`
      : load === "over"
        ? "no: too busy"
        : fits
          ? "yes"
          : unsure;
  return {
    store: store.id,
    effort: store.effort,
    ms,
    firstMs,
    share: shareOf(ms),
    verdict: fit,
    fits,
    answer,
  };
}

/** Those that cannot be told from the fastest. Where its ratios are rough, their milliseconds have to do. */
function cheapestOf(judged: readonly Judgement[]): StoreInfo[] {
  const [{ ties, ms }] = judged as [Judgement];
  const isRoughlyAsFast = (other: Judgement): boolean =>
    !other.together && other.ms.value <= ABOUT_THE_SAME * ms.value;
  return unique([...ties, ...judged.filter(isRoughlyAsFast).map(({ store }) => store)]);
}

function adviseOn(all: readonly Table[], question: Question): Omit<Advice, "twins"> {
  const [tables = []] = byVariant(sizesOf(all, question));
  const { slowdown = 1 } = question;
  const metric = basisOf(tables);
  const isDrawn = metric !== "update-ms";
  const sizes = tables
    .filter(({ rows }) => rows.some((row) => isTimed(row) && isCandidate(row.store)))
    .map(({ size }) => size);
  if (sizes.length === 0) {
    const summary = `This run has no timings of ${question.scenario} ${question.operation} for an approach that can be recommended.`;
    return { size: question.size, options: [], outside: [summary], summary, metric, isDrawn };
  }

  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const size = Math.min(most, Math.max(least, question.size));
  const judged = judge(tables, { ...question, size }, slowdown);
  const options = judged.map((judgement) => optionOf(judgement, question.rate));

  const outside: string[] = [];
  if (size !== question.size) {
    const range =
      least === most ? `only ${formatCount(least)}` : `${formatCount(least)} to ${formatCount(most)}`;
    outside.push(
      `Size ${formatCount(question.size)} lies outside what was measured (${range}). The figures are for size ${formatCount(size)}.`,
    );
  }
  if (question.rate > MOST_RATE) {
    outside.push(
      `A rate above ${MOST_RATE} a second lies outside what was measured. React may batch such updates, so the shares are upper bounds.`,
    );
  }

  if (slowdown !== 1)
    outside.push(
      `These are estimates: the measured times, multiplied by ${slowdown}. Drawn times can grow several times more than that. --cpu-throttle measures a slowed processor.`,
    );

  const [table] = tables as [Table];
  const react = variantOf(table)?.react;
  const where = `For ${screenOf(table, size)} (${react ? `${variantWords({ react })}, ` : ""}${memoizationOf(tables)}) on ${slowdown === 1 ? "" : `a device ${slowdown}× slower than `}${table.device}`;
  const storesThat = (holds: (option: Option) => boolean): StoreInfo[] =>
    judged.filter((_, place) => holds(options[place] as Option)).map(({ store }) => store);
  const fitting = storesThat(({ fits }) => fits);
  const chosen = simplestOf(fitting.length > 0 || judged.length === 0 ? fitting : cheapestOf(judged));
  const best = options.find(({ store }) => store === chosen?.id);
  const named =
    chosen && `${nameOf(chosen)}${nameOf(chosen).toLowerCase() === chosen.id ? "" : ` (${chosen.id})`}`;
  const first = best?.firstMs ? ` (${roughly(best.firstMs.value)} the first time)` : "";
  const equals = fitting.filter((store) => store.effort === chosen?.effort && store !== chosen);
  const busy = storesThat(({ verdict, fits }) => verdict === "within" && !fits);
  const finding = [
    best?.fits
      ? `${where}, the simplest approach that surely fits is ${named}.`
      : `${where}, no measured approach surely fits.${best ? ` The simplest of the cheapest is ${named}.` : ""}`,
    best &&
      `It takes ${roughly(best.ms.value)} ms an update${first} ${BASES[metric]}, and ${formatPercent(best.share.value)} of the main thread.`,
    equals.length > 0 && `As simple, and also fitting: ${namesOf(equals, MOST_NAMED)}.`,
    unique(judged.map(fitInWords)).length === 1 && judged.length > 1 && standingOf(judged),
    busy.length > 0 && `At this rate, ${namesOf(busy, MOST_NAMED)} may take over half of the main thread.`,
    options.every(({ answer }) => answer.startsWith("no")) &&
      "Show fewer rows at once, or update less often.",
  ]
    .filter(Boolean)
    .join(" ");
  return size === question.size
    ? { size, options, recommended: best?.store, outside, summary: finding, metric, isDrawn }
    : {
        size,
        options,
        outside,
        summary: `No recommendation: measure with --size ${question.size} to get one. ${finding}`,
        metric,
        isDrawn,
      };
}

export function advise(all: readonly Table[], question: Question): Advice {
  const advice = adviseOn(all, question);
  const same = all.filter(({ operation }) => operation === question.operation);
  const twins = unique(
    same
      .filter(({ scenarioInfo }) => scenarioInfo.twinOf === question.scenario)
      .map(({ scenario }) => scenario),
  ).map((scenario) => ({ scenario, ...adviseOn(all, { ...question, scenario }) }));
  const asked = same.find(({ scenario }) => scenario === question.scenario);
  const isPlain = asked?.scenarioInfo.kit !== undefined && !asked.scenarioInfo.twinOf;
  const more = twins
    .map(({ scenario, summary }) => ` With real components (${scenario}): ${summary}`)
    .join("");
  const caution =
    " Components from a library cost far more for each render, and this run has none for this operation.";
  return {
    ...advice,
    twins,
    summary: advice.summary + (more || (isPlain && advice.recommended ? caution : "")),
  };
}

export function adviceTable({
  size,
  options,
  metric,
  scenario,
}: Omit<Advice, "twins"> & { scenario?: string }): TableBlock {
  const hasFirst = metric === "early-ms";
  const percent = (share: Estimate): Estimate => mapEstimate(share, (value) => value * 100);
  return {
    type: "table",
    id: "advice",
    title: `${scenario ? `${scenario} at` : "At"} size ${formatCount(size)}. Stores that cannot be told apart are judged together. To fit, their whole intervals must lie within ${metric === "update-ms" ? "half a frame" : "a frame"}, and within ${formatPercent(MOST_SHARE)} of the main thread.`,
    columns: ["store", metric, ...(hasFirst ? ["first-ms"] : []), "% of the thread", "effort", "fits"],
    wordColumns: [0, hasFirst ? 5 : 4],
    rows: options.map((option) => [
      option.store,
      formatMetric(metric, option.ms, true),
      ...(hasFirst ? [formatMetric("first-ms", option.firstMs)] : []),
      formatMetric(metric, percent(option.share), true),
      String(option.effort),
      option.answer,
    ]),
  };
}
