// What to change first in an app, where, and what that saves.
import { sum } from "simple-statistics";
import { FRAME_MS } from "../../core/metrics.ts";
import { detailsOf, fixKey, groupBy, sameComparison, slug, thatApply } from "../../core/results/keys.ts";
import type { Cause, Fix } from "../../core/results/schema.ts";
import { countsOf } from "../../core/results/summary.ts";
import { typicalMs } from "../../core/stats/samples.ts";
import type { Block } from "../../report/document.ts";
import { formatCount, listOf, plural, roughly } from "../../report/format.ts";
import { isDoubtful } from "../advise/saving.ts";
import type { Cell, Results } from "../results.ts";
import { subjectOf } from "./causes.ts";
import { wordsFor } from "./fix-words.ts";

/** Less than half a frame, in the whole milliseconds that are shown, is not worth a change of code. */
const WORTH_MS = Math.round(FRAME_MS / 2) - 0.5;
const MOST_ITEMS = 5;
/** A fix that saves little time is still listed if it saves this many renders, and a tenth of a step's. */
const FEWEST_RENDERS = 20;
/** A step has many idle renders if they are this many, and this share of it. */
const MANY = { renders: 100, share: 1 / 3 };

/** One fix, in each step that it helps. */
interface Item {
  steps: [Fix, ...Fix[]];
  ms: number;
  renders: number;
  least: number;
  /** The renders of those steps. */
  before: number;
}

const cellOf = ({ cells }: Results, fix: Fix): Cell | undefined =>
  cells.find((cell) => cell.store === fix.store && sameComparison(cell, fix));
const rendersOf = (cell?: Cell): number => (cell?.counts && countsOf(cell.counts).renders) ?? 0;

const isFor = (fix: Fix, cell: Cell, { source, where }: Cause): boolean =>
  fix.store === cell.store &&
  sameComparison(fix, cell) &&
  fix.cause.source === source &&
  fix.cause.where === where;

/** Each with its time, which is at most what its step's script was timed at. */
export const fixesOf = (results: Results): Fix[] =>
  (results.fixes ?? []).map((fix) => ({
    ...fix,
    ms: Math.min(fix.ms, typicalMs("update-ms", cellOf(results, fix)?.rounds ?? [])?.value ?? fix.ms),
  }));

const isWorth = (item: Item): boolean => item.ms >= WORTH_MS && !isDoubtful(item);

/** The largest saving first. Small ones are left to fixes.csv. */
function itemsFor(results: Results, app: string): Item[] {
  const items = [
    ...groupBy(
      fixesOf(results).filter(({ store }) => store === app),
      fixKey,
    ).values(),
  ].map((steps): Item => {
    const total = (of: (fix: Fix) => number): number => sum(steps.map(of));
    return {
      steps: steps as Item["steps"],
      ms: total(({ ms }) => ms),
      renders: total(({ renders }) => renders),
      least: total(({ renders, leastRenders = renders }) => leastRenders),
      before: total((fix) => rendersOf(cellOf(results, fix))),
    };
  });
  return items
    .filter(
      (item) =>
        item.ms >= WORTH_MS ||
        item.steps.some(
          (fix) => fix.renders >= Math.max(FEWEST_RENDERS, rendersOf(cellOf(results, fix)) / 10),
        ),
    )
    .sort((a, b) => Number(isDoubtful(a)) - Number(isDoubtful(b)) || b.ms - a.ms || b.renders - a.renders)
    .slice(0, MOST_ITEMS);
}

const timeOf = (ms: number): string => (ms < 1 ? "under 1 ms" : `about ${roughly(Math.round(ms))} ms`);

function lineOf(item: Item): string {
  const { steps, ms, renders, least, before } = item;
  const fix = { ...steps[0], ...detailsOf(steps) };
  const range = least < 0.9 * renders ? `${formatCount(least)} to ` : "";
  return thatApply([
    `${fix.component}${fix.where ? ` (${fix.where})` : ""}. ${wordsFor(fix)}`,
    `Saves ${range}${formatCount(renders)} of ${plural(before, "render")} and ${timeOf(ms)}, in ${listOf(steps.map(({ operation }) => `"${operation}"`))}.`,
    isDoubtful(item) &&
      "It is the lower figure if they must render without new data, as for a mutated object or an effect with no dependency list.",
  ]).join(" ");
}

/** The step with the most idle renders that no fix saves, if those are many. */
function unexplained(results: Results, app: string): string | undefined {
  const [worst] = results.cells
    .filter(({ store, operation }) => store === app && operation !== "load")
    .map((cell) => {
      const fixes = (results.fixes ?? []).filter((fix) => cellOf(results, fix) === cell);
      const leftOf = (cause: Cause): number =>
        cause.idle - sum(fixes.filter((fix) => isFor(fix, cell, cause)).map(({ renders }) => renders));
      const causes = (cell.counts?.causes ?? []).toSorted((a, b) => leftOf(b) - leftOf(a));
      return {
        cell,
        cause: causes[0],
        idle: sum(causes.map(({ idle }) => idle)) - sum(fixes.map(({ renders }) => renders)),
      };
    })
    .filter(({ cell, idle }) => idle >= Math.max(MANY.renders, MANY.share * rendersOf(cell)))
    .sort((a, b) => b.idle - a.idle);
  return (
    worst?.cause &&
    `In "${worst.cell.operation}", ${plural(worst.idle, "idle render")} have no known fix. Most were started by ${subjectOf(worst.cause)}.`
  );
}

function onStores(items: readonly Item[]): string {
  const places = items.flatMap((item, place) =>
    item.steps[0].fix === "selectors" && isWorth(item) ? String(place + 1) : [],
  );
  return places.length > 0
    ? `Would a store help? Yes, as in change ${listOf(places)}.`
    : "Would a store help? No context here is worth moving to one.";
}

function headlineOf(items: readonly Item[], hasUnexplained: boolean): string {
  const worth = items.filter(isWorth).length;
  if (worth > 0)
    return worth === items.length
      ? `${plural(worth, "change")} would be worth making.`
      : `Of these changes, only the first ${worth > 1 ? `${worth} are` : "is"} worth making.`;
  if (items.some(({ ms }) => ms >= WORTH_MS)) return "No change is sure to be worth making.";
  if (items.length > 0)
    return "Nothing is worth changing: each fix saves under half a frame on this machine.";
  return hasUnexplained
    ? "No fix was found that saves much."
    : "Nothing is worth changing: few renders could be saved.";
}

/** For each app whose steps, beyond the load, were counted. */
export function workLists(results: Results): Block[] {
  const apps = results.stores.filter(({ baseOf }) => !baseOf);
  return apps
    .filter(
      ({ id }) =>
        results.fixes &&
        results.cells.some(({ store, operation, counts }) => store === id && operation !== "load" && counts),
    )
    .map(({ id }) => {
      const [items, rest] = [itemsFor(results, id), unexplained(results, id)];
      return {
        type: "finding",
        id: `what-if.${slug(id)}`,
        title: `What to change first${apps.length > 1 ? ` in the app "${id}"` : ""}`,
        opening: headlineOf(items, !!rest),
        items: items.map(lineOf),
        text: thatApply([rest, onStores(items)]).join("\n"),
      };
    });
}

/** A cause and its fix are often on different lines. */
export function changeThatMends(results: Results, cell: Cell, cause: Cause): string | undefined {
  for (const [place, { steps }] of itemsFor(results, cell.store).entries()) {
    const fix = steps.find((one) => isFor(one, cell, cause));
    if (fix)
      return `That is the problem which change ${place + 1} mends${fix.renders < cause.renders / 2 ? " in part" : ""}.`;
  }
  return undefined;
}

export function fixFor(results: Results, cell: Cell, cause: Cause): string | undefined {
  const fix = results.fixes?.find((one) => isFor(one, cell, cause));
  return (
    fix &&
    `To mend it, in ${fix.component}${fix.where && fix.where !== cause.where ? ` (${fix.where})` : ""}: ${wordsFor(fix).slice(0, -1)}`
  );
}
