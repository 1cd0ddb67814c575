// A finding's conclusion in a few words. It rests on ratios, which repeat, and not on milliseconds.

import { isCandidate } from "../../../core/results/summary.ts";
import { differenceOf } from "../../../core/stats/ties.ts";
import { formatCount, plural } from "../../../report/format.ts";
import { capitalized, nameOf, openingWith } from "../../../report/names.ts";
import type { StoreInfo, Table } from "../../results.ts";
import { fitInWords } from "../fit-words.ts";
import { isList, isReadByAll, namesOf } from "../names.ts";
import { leaderOf } from "./few.ts";
import type { Side, Sides } from "./sides.ts";
import { fallingBehind } from "./stream.ts";
import { boundOf, onRivals } from "./update.ts";

const MOST_NAMED = 3;

function onContext(table: Table, { ratio, remedy }: Sides, context: Side, store: Side): string {
  const [form] = context.stores as [StoreInfo];
  const library = store.stores.length > 1 ? "a store" : namesOf(store.stores);
  const gap = ratio(context.stores, store.stores);
  const simple = isList(table) ? "Context that every row reads" : "one context for everything";
  const isNarrowed = remedy && differenceOf(ratio(context.stores, remedy.stores)) === "longer";
  const but = isNarrowed ? `, but ${namesOf(remedy.stores)} narrows the gap` : "";
  const winner = store.stores.length > 1 ? capitalized(library) : openingWith(store.stores[0], library);
  return {
    longer: `${winner} beats ${isReadByAll(table, form) ? simple : nameOf(form)}${but}`,
    shorter: `Context is faster than ${library}`,
    same: `Context is as fast as ${library}`,
    close: `Context is within ${boundOf(gap)}% of ${library}`,
    rough: `The times are too rough to compare Context with ${library}`,
  }[differenceOf(gap)];
}

export function updateHeading(table: Table, sides: Sides): string {
  const { context, store, rivals, ratio, judged } = sides;
  if (context && store) return onContext(table, sides, context, store);
  const leader = leaderOf(sides);
  const slower = rivals.filter((one) => one !== leader && differenceOf(ratio([one], [leader])) === "longer");
  if (slower.length > 0) {
    const verb = slower.length > 1 ? "are" : "is";
    return openingWith(slower[0], `${namesOf(slower, MOST_NAMED)} ${verb} slower than ${nameOf(leader)}`);
  }
  const [only] = judged;
  return onRivals(sides)?.slice(0, -1) ?? `With ${nameOf(leader)}, an update is ${only && fitInWords(only)}`;
}

export function streamHeading(table: Table, sides: Sides): string {
  const behind = fallingBehind(table, sides);
  const named = (stores: readonly StoreInfo[], verb: string, rest: string): string =>
    openingWith(stores[0], `${namesOf(stores, MOST_NAMED)} ${verb}${stores.length > 1 ? "" : "s"} ${rest}`);
  const rate = "60 updates a second";
  if (behind.length > 0) return named(behind, "drop", `frames at ${rate}`);
  return sides.context ? `Context keeps up with ${rate}` : named(sides.rivals, "keep", `up with ${rate}`);
}

/** For a screen with no times. */
export function countsHeading({ rows }: Table): string {
  const counts = rows
    .filter(({ store }) => isCandidate(store))
    .flatMap(({ metrics }) => metrics.renders?.value ?? []);
  if (counts.length === 0) return "There is nothing to compare";
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `An update takes ${least === most ? "" : `${formatCount(least)} to `}${plural(most, "render")}`;
}
