// What one update costs, in at most three sentences. Each says only what a whole interval shows.
import { thatApply } from "../../../core/results/keys.ts";
import type { Estimate } from "../../../core/results/schema.ts";
import { isCandidate } from "../../../core/results/summary.ts";
import { differenceOf } from "../../../core/stats/ties.ts";
import { formatCount, plural, roughly } from "../../../report/format.ts";
import { capitalized, nameOf, openingWith } from "../../../report/names.ts";
import type { Row, StoreInfo, Table } from "../../results.ts";
import { spanOf } from "../fit-words.ts";
import type { Fit, Judgement } from "../judge.ts";
import { inUsualOrder, namesOf } from "../names.ts";
import { type Side, type Sides, sidesOf } from "./sides.ts";

const timesAsLong = ({ value }: Estimate): string => `${roughly(value)} times as long`;

/** The most by which two times may differ, rounded up to a multiple of 5%. */
export const boundOf = ({ low = 1, high = 1 }: Estimate): number =>
  5 * Math.ceil(20 * (Math.max(high, 1 / low) - 1));

const allAre = (judged: readonly Judgement[], wanted: Fit): boolean =>
  judged.every(({ fit }) => fit === wanted);

/** Such as ", within a frame", if that holds for all. */
export function frameFor(judged: readonly Judgement[], subject = ""): string {
  const fit = (["within", "over"] as const).find((one) => allAre(judged, one));
  return fit ? `, ${subject}${fit} a frame` : "";
}

function onContext(context: Side, store: Side, ratio: Estimate): string {
  const both = [...context.judged, ...store.judged];
  const shared = frameFor(both, "both ");
  const isOverAlone = !shared && allAre(context.judged, "over");
  const times = `${roughly(context.ms)} ms${isOverAlone ? " (over a frame)" : ""} against ${roughly(store.ms)}${shared}`;
  const says = {
    longer: `takes ${timesAsLong(ratio)} as ${store.words}: ${times}`,
    shorter: `takes ${Math.round(100 * (1 - ratio.value))}% less time than ${store.words}: ${times}`,
    same: `takes about the same time as ${store.words}: ${spanOf([{ value: context.ms }, { value: store.ms }])} ms${frameFor(both)}`,
    close: `is within ${boundOf(ratio)}% of its time ${store.words}: ${times}`,
    rough: `takes roughly ${roughly(context.ms)} ms, and ${roughly(store.ms)} ${store.words}: too rough to compare`,
  };
  return `${capitalized(context.words)}, an update ${says[differenceOf(ratio)]}.`;
}

function onRemedy({ words }: Side, ratio: Estimate): string {
  const says = {
    longer: `it still takes ${timesAsLong(ratio)}`,
    shorter: "it is faster than a store",
    same: "it takes about as long as a store",
    close: `the gap is ${boundOf(ratio)}% at most`,
    rough: "the gap is too rough to tell",
  };
  return `${capitalized(words)}, ${says[differenceOf(ratio)]}.`;
}

/** Longer lists of names are counted instead. */
const MOST_WORDS = 9;

export function onRivals({ rivals, ratio, store }: Sides): string | undefined {
  const pairs = rivals
    .flatMap((slower) => rivals.flatMap((faster) => (slower === faster ? [] : { slower, faster })))
    .map((pair) => ({ ...pair, ratio: ratio([pair.slower], [pair.faster]) }))
    .sort((a, b) => b.ratio.value - a.ratio.value);
  if (pairs.length === 0) return undefined;
  const widest = pairs.find((pair) => differenceOf(pair.ratio) === "longer");
  if (widest) {
    const sentence = `${nameOf(widest.slower)} takes ${timesAsLong(widest.ratio)} as ${nameOf(widest.faster)}.`;
    return rivals.length > 2
      ? `Of the ${store ? "stores" : "approaches"}, ${sentence}`
      : openingWith(widest.slower, sentence);
  }
  const differences = pairs.map((pair) => differenceOf(pair.ratio));
  const says = differences.includes("rough")
    ? "were timed too roughly to compare"
    : differences.includes("close")
      ? `are within ${Math.max(...pairs.map((pair) => boundOf(pair.ratio)))}% of each other`
      : "take about the same time";
  const names = namesOf(rivals);
  return names.split(" ").length > MOST_WORDS
    ? `The ${rivals.length} ${store ? "stores" : "approaches"} ${says}.`
    : openingWith(rivals[0], `${names} ${says}.`);
}

function whoRendersLeast({ rows }: Table): string[] {
  const counted = rows.filter(({ store, metrics }) => isCandidate(store) && metrics.renders);
  if (counted.length === 0) return ["No approach that can be ranked has a result."];
  const renders = (row: Row): number => row.metrics.renders?.value ?? 0;
  const [least, most] = [Math.min(...counted.map(renders)), Math.max(...counted.map(renders))];
  const rendering = (count: number): string =>
    namesOf(
      inUsualOrder(counted.flatMap((row): StoreInfo[] => (renders(row) === count ? [row.store] : []))),
      3,
    );
  const range =
    least === most
      ? `${plural(least, "render")} with ${rendering(least)}`
      : `from ${plural(least, "render")} with ${rendering(least)}, to ${formatCount(most)} with ${rendering(most)}`;
  return [`An update takes ${range}.`, "Nothing was timed, and renders alone do not say what is faster."];
}

/** A mistake is held against the fastest library, and is no part of any side. */
export function onMistakes({ rows }: Table, { basis, ratio, store, rivals }: Sides): string[] {
  const others = store?.stores ?? rivals.slice(0, 1);
  return rows
    .filter((row) => row.store.listing?.isMistake && row.metrics[basis])
    .flatMap(({ store: mistake }) => {
      const gap = ratio([mistake], others);
      const words = store?.words ?? `with ${namesOf(others)}`;
      return differenceOf(gap) === "longer"
        ? `With ${nameOf(mistake)}, which is a mistake, it takes ${timesAsLong(gap)} as ${words}.`
        : [];
    });
}

export function updateFinding(table: Table): string[] {
  const sides = sidesOf(table);
  if (!sides) return whoRendersLeast(table);
  const { context, store, remedy, rivals, ratio } = sides;
  const sentences: (string | undefined)[] = [];
  if (context && store) {
    const gap = ratio(context.stores, store.stores);
    sentences.push(onContext(context, store, gap));
    if (remedy && differenceOf(gap) === "longer")
      sentences.push(onRemedy(remedy, ratio(remedy.stores, store.stores)));
  } else {
    const judged = sides.judged.filter((one) => rivals.includes(one.store));
    const who = rivals.length === 1 ? ` with ${namesOf(rivals)}` : "";
    sentences.push(`An update takes ${spanOf(judged.map(({ ms }) => ms))} ms${who}${frameFor(judged)}.`);
  }
  // A mistake says more than how the stores differ, and there is room for three sentences.
  const [mistake] = onMistakes(table, sides);
  return thatApply([...sentences, (!mistake || sentences.length < 2) && onRivals(sides), mistake]);
}
