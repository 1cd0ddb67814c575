// Each approach against one question, and the one to use. The advisor and the table of decisions both ask here.

import { unique } from "../../../core/results/keys.ts";
import type { Estimate } from "../../../core/results/schema.ts";
import { type Basis, isCandidate, isTimed } from "../../../core/results/summary.ts";
import { mapEstimate } from "../../../core/stats/estimate.ts";
import { ABOUT_THE_SAME } from "../../../core/stats/ties.ts";
import type { StoreInfo, Table } from "../../results.ts";
import { missOf } from "../fit-words.ts";
import { basisOf, type Fit, fitWithin, type Judgement, judge, sizesOf } from "../judge.ts";
import { simplestOf } from "../names.ts";
import { byVariant, memoIn } from "../variants.ts";
import type { Evidence, Question } from "./question.ts";
import { whyUnsuited } from "./suits.ts";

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
  /** Why it does not suit this kind of app, whatever its time. */
  unsuited?: string;
}

export interface Weighed {
  /** The operation at each size, in the way to memoize that was asked about. */
  tables: [Table, ...Table[]];
  /** Those that have times. */
  sizes: number[];
  /** The one asked about, or else the nearest that was measured. */
  size: number;
  metric: Basis;
  /** Both fastest first. */
  judged: Judgement[];
  options: Option[];
  /** The simplest that suits and fits, or if none surely fits, the simplest of the cheapest that suit. */
  best?: Judgement;
}

/** The rest is for layout, paint and the rest of the app. */
export const MOST_SHARE = 0.5;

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
  const [fastest] = judged;
  const isAsFast = ({ store, together, ms }: Judgement): boolean =>
    !!fastest &&
    (fastest.ties.includes(store) || (!together && ms.value <= ABOUT_THE_SAME * fastest.ms.value));
  return unique(judged.filter(isAsFast).map(({ store }) => store));
}

/** Undefined if nothing that can be recommended was timed for this question. */
export function weigh(evidence: Evidence, question: Question): Weighed | undefined {
  const variants = byVariant(sizesOf(evidence.tables, question));
  const tables =
    variants.find(([first]) => first && memoIn(first) === (question.memo ?? memoIn(first))) ?? [];
  const sizes = tables
    .filter(({ rows }) => rows.some((row) => isTimed(row) && isCandidate(row.store)))
    .map(({ size }) => size);
  if (sizes.length === 0) return undefined;

  const size = Math.min(Math.max(...sizes), Math.max(Math.min(...sizes), question.size));
  const judged = judge(tables, { ...question, size }, question.slowdown);
  const options = judged.map((one) => ({
    ...optionOf(one, question.rate),
    unsuited: whyUnsuited(evidence, question, one.store),
  }));
  const suited = judged.filter((_, place) => !options[place]?.unsuited);
  const fitting = suited.filter((one) => options[judged.indexOf(one)]?.fits).map(({ store }) => store);
  const chosen = simplestOf(fitting.length > 0 ? fitting : cheapestOf(suited));
  const best = judged.find(({ store }) => store === chosen);
  return { tables: tables as Weighed["tables"], sizes, size, metric: basisOf(tables), judged, options, best };
}
