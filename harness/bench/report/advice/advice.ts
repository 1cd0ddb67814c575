// The advisor's words, for the page and for `statebench advise`.

import { MEMOS } from "../../../core/memo.ts";
import { thatApply, unique } from "../../../core/results/keys.ts";
import type { Estimate } from "../../../core/results/schema.ts";
import type { Basis } from "../../../core/results/summary.ts";
import { mapEstimate } from "../../../core/stats/estimate.ts";
import { ABOUT_THE_SAME } from "../../../core/stats/ties.ts";
import { type Block, type TableBlock, text } from "../../../report/document.ts";
import { formatCount, formatMetric, formatPercent, listOf, roughly } from "../../../report/format.ts";
import {
  approachOf,
  capitalized,
  labelAmong,
  MEMO_WORDS,
  nameOf,
  variantWords,
} from "../../../report/names.ts";
import type { StoreInfo } from "../../results.ts";
import { isKept } from "../findings/hydration.ts";
import { BASES, type Judgement, SLOWDOWN_MISS } from "../judge.ts";
import { familiesOf, screenOf, simplestOf } from "../names.ts";
import { memoIn, variantOf } from "../variants.ts";
import { MOST_SHARE, type Option, type Weighed, weigh } from "./options.ts";
import type { Evidence, Question } from "./question.ts";
import { BLOCKS, hydrationOf, LOSES_HTML } from "./suits.ts";

export interface Advice {
  /** The size that the options are for: the one asked about, or else the nearest that was measured. */
  size: number;
  options: Option[];
  recommended?: string;
  /** The ways in which the question lies outside what was measured. */
  outside: string[];
  /** At most three sentences. */
  summary: string;
  /** The sentences that had no room in it. */
  more: string[];
  metric: Basis;
  isDrawn: boolean;
  /** The same question for the same screen in each other kit that the run has. */
  twins: (Omit<Advice, "twins"> & { scenario: string })[];
}

const MOST_RATE = 60;
const MOST_SENTENCES = 3;

/** Those that most people choose among, and a user's own. */
const isUsual = ({ listing }: StoreInfo): boolean => !listing || !!listing.byDefault;

/** What the others cost: the simplest of the fastest, and the slowest, where those do not tie with the best. */
export function costsBeside({ judged: all, options, best }: Weighed): [name: string, ms: string][] {
  const usual = all.filter(({ store }) => isUsual(store));
  const judged = usual.length > 1 ? usual : all;
  const timesBest = ({ ms }: Judgement): number => ms.value / (best?.ms.value ?? 0);
  const others = judged.filter(({ store }) => !best?.ties.includes(store));
  const faster = others.filter(
    (one) => timesBest(one) < 1 / ABOUT_THE_SAME && !options[all.indexOf(one)]?.unsuited,
  );
  const slower = others.filter((one) => timesBest(one) > ABOUT_THE_SAME);
  const shown = [faster, slower.toReversed()].map((some) =>
    simplestOf(some.filter(({ store }) => some[0]?.ties.includes(store)).map(({ store }) => store)),
  );
  return others
    .filter(({ store }) => shown.includes(store))
    .map(({ store, ms, together }) => [
      nameOf(store),
      `${together ? "" : "roughly "}${roughly(ms.value)} ms`,
    ]);
}

function onBest(weighed: Weighed, { store, ms }: Judgement, { slowdown = 1 }: Question): string {
  const { tables, size, metric, options } = weighed;
  const [table] = tables;
  const app =
    variantWords({ react: variantOf(table)?.react, memo: memoIn(table) }) +
    (table.isCompiled ? " and React Compiler" : "");
  const time = `${metric === "input-ms" ? "a key" : "an update"} takes ${roughly(ms.value)} ms${metric.includes("update") || metric.includes("frame") ? ` ${BASES[metric]}` : ""}`;
  const device = slowdown > 1 ? `by estimate, on a device ${slowdown} times slower, ` : "";
  const isAmongFew = options.some(({ unsuited }) => unsuited);
  const fit = options.find((option) => option.store === store.id)?.fits
    ? "within a frame"
    : `and no approach ${isAmongFew ? "that suits your app " : ""}is surely faster`;
  return `Use ${nameOf(store)} for ${screenOf(table, size)} with ${app}: ${device}${time}, ${fit}.`;
}

/** What transitions and a server rule out, and ask of the approach that is left. */
function onKindOfApp(
  evidence: Evidence,
  { judged, options, best }: Weighed,
  { serverRendered }: Question,
): string | undefined {
  const stores = judged.map(({ store }) => store);
  const who = (why: string): string => {
    const some = stores.filter((_, place) => options[place]?.unsuited === why);
    return listOf(familiesOf(some.some(isUsual) ? some.filter(isUsual) : some, stores), 3);
  };
  const cases = serverRendered && best && hydrationOf(evidence, best.store)?.cases;
  const clauses = thatApply([
    cases &&
      !isKept(cases.shown.atOnce) &&
      "set state in startTransition while the page hydrates, or the server's HTML is thrown away",
    who(BLOCKS) &&
      `with ${who(BLOCKS)}, a transition blocks typing unless the list reads through useDeferredValue`,
    who(LOSES_HTML) && `with ${who(LOSES_HTML)}, a change during hydration raises an error`,
  ]);
  return clauses.length > 0 ? `${capitalized(clauses.join("; "))}.` : undefined;
}

/** Where the way to memoize was assumed, and another has another answer. */
function onOtherMemos(
  evidence: Evidence,
  { tables: [table], best }: Weighed,
  question: Question,
): string | undefined {
  if (question.memo || !best) return undefined;
  const others = MEMOS.filter((memo) => memo !== memoIn(table)).flatMap((memo) => {
    const other = weigh(evidence, { ...question, memo });
    // One that was not measured in that way gives way to the next, which is no other answer.
    const isMeasured = other?.judged.some(({ store }) => approachOf(store) === approachOf(best.store));
    const { store } = other?.best ?? best;
    return approachOf(store) !== approachOf(best.store) && (isMeasured || store.effort !== best.store.effort)
      ? `with ${MEMO_WORDS[memo]}, use ${nameOf(store)}${other?.size === question.size ? "" : ` (at size ${formatCount(other?.size ?? 0)})`}`
      : [];
  });
  return others.length > 0 ? `That assumes ${MEMO_WORDS[memoIn(table)]}: ${others.join("; ")}.` : undefined;
}

function onOthers(weighed: Weighed): string | undefined {
  const costs = costsBeside(weighed).map(([name, ms]) => `${ms} with ${name}`);
  return costs.length > 0 ? `It takes ${listOf(costs)}.` : undefined;
}

function adviseOn(evidence: Evidence, question: Question): Omit<Advice, "twins"> {
  const weighed = weigh(evidence, question);
  if (!weighed) {
    const way = question.memo ? ` with ${MEMO_WORDS[question.memo]}` : "";
    const summary = `No recommendation: this run has no timings of ${question.scenario} ${question.operation}${way}.`;
    return {
      size: question.size,
      options: [],
      outside: [summary],
      summary,
      more: [],
      metric: "update-ms",
      isDrawn: false,
    };
  }
  const { tables, sizes, size, metric, options, best } = weighed;
  const range = unique([Math.min(...sizes), Math.max(...sizes)].map(formatCount)).join(" to ");
  const unmeasured =
    size !== question.size &&
    `No recommendation for ${screenOf(tables[0], question.size)}: this run measured ${sizes.length > 1 ? "" : "only "}${range}.`;
  const outside = thatApply([
    unmeasured,
    question.rate > MOST_RATE &&
      `A rate above ${MOST_RATE} a second was not measured, and React may batch such updates, so the shares are upper bounds.`,
    (question.slowdown ?? 1) > 1 &&
      `A slowed processor has taken up to ${SLOWDOWN_MISS} times such an estimate, so only what fits even then is said to fit.`,
  ]);
  const { kit, twinOf } = tables[0].scenarioInfo;
  const refusal =
    unmeasured ||
    (!best &&
      `No recommendation: no approach is known to suit this app (${unique(options.flatMap(({ unsuited }) => unsuited ?? [])).join("; ")}).`);
  const sentences = thatApply(
    refusal || !best
      ? [refusal]
      : [
          onBest(weighed, best, question),
          onKindOfApp(evidence, weighed, question),
          onOtherMemos(evidence, weighed, question),
          options.every(({ answer }) => answer.startsWith("no")) &&
            "Show fewer rows at once, or update less often.",
          ...outside,
          onOthers(weighed),
          kit && !twinOf && "Components from a library cost far more for each render than this plain markup.",
        ],
  );
  return {
    size,
    options,
    recommended: refusal ? undefined : best?.store.id,
    outside,
    summary: sentences.slice(0, MOST_SENTENCES).join(" "),
    more: sentences.slice(MOST_SENTENCES),
    metric,
    isDrawn: metric !== "update-ms",
  };
}

export function advise(evidence: Evidence, question: Question): Advice {
  const twins = evidence.tables
    .filter(
      ({ operation, scenarioInfo }) =>
        operation === question.operation && scenarioInfo.twinOf === question.scenario,
    )
    .map(({ scenario }) => scenario);
  return {
    ...adviseOn(evidence, question),
    twins: unique(twins).map((scenario) => ({ scenario, ...adviseOn(evidence, { ...question, scenario }) })),
  };
}

const answerOf = ({ unsuited, answer }: Option): string => unsuited ?? answer;

/** The recommended approach, and those that most people choose among. */
export function shortTable(
  { size, options, metric, recommended }: Omit<Advice, "twins">,
  stores: readonly StoreInfo[],
): TableBlock {
  const usual = options.filter(
    ({ store }) => store === recommended || stores.some((one) => one.id === store && isUsual(one)),
  );
  const labelOf = (id: string): string =>
    stores.filter((store) => store.id === id).map((store) => labelAmong(store, [store]))[0] ?? id;
  return {
    type: "table",
    id: "advice",
    title: `At size ${formatCount(size)}`,
    columns: ["store", metric, "fits"],
    wordColumns: [0, 2],
    rows: (usual.length > 1 ? usual : options).map((option) => [
      labelOf(option.store),
      formatMetric(metric, option.ms),
      answerOf(option),
    ]),
  };
}

export function fullTable({
  size,
  options,
  metric,
  scenario,
}: Omit<Advice, "twins"> & { scenario?: string }): TableBlock {
  const hasFirst = metric === "early-ms";
  const percent = (share: Estimate): Estimate => mapEstimate(share, (value) => value * 100);
  return {
    type: "table",
    id: `advice.${scenario ?? "all"}`,
    title: `${scenario ? `${scenario} at` : "At"} size ${formatCount(size)}. Stores that cannot be told apart are judged together. To fit, their whole intervals must lie within ${metric === "update-ms" ? "half a frame" : "a frame"}, and within ${formatPercent(MOST_SHARE)} of the main thread.`,
    columns: ["store", metric, ...(hasFirst ? ["first-ms"] : []), "% of the thread", "effort", "fits"],
    wordColumns: [0, hasFirst ? 5 : 4],
    rows: options.map((option) => [
      option.store,
      formatMetric(metric, option.ms, true),
      ...(hasFirst ? [formatMetric("first-ms", option.firstMs)] : []),
      formatMetric(metric, percent(option.share), true),
      String(option.effort),
      answerOf(option),
    ]),
  };
}

/** All that the summary and the short table leave out. */
export const adviceDetails = (advice: Advice): Block[] => [
  ...advice.more.map(text),
  ...(advice.options.length > 0 ? [fullTable(advice)] : []),
  ...advice.twins.flatMap((twin) => [
    text(`With real components (${twin.scenario}): ${twin.summary}`),
    ...(twin.options.length > 0 ? [fullTable(twin)] : []),
  ]),
];
