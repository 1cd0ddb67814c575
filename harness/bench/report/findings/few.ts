// Two or three stores, each against one of them: time, bundle size and memory.

import { isCandidate } from "../../../core/results/summary.ts";
import { isRough } from "../../../core/stats/estimate.ts";
import { formatEstimate, listOf, roughly } from "../../../report/format.ts";
import { nameOf, openingWith } from "../../../report/names.ts";
import type { StoreInfo, Table } from "../../results.ts";
import type { Judgement } from "../judge.ts";
import { inUsualOrder } from "../names.ts";
import { type Sides, sidesOf } from "./sides.ts";
import { frameFor } from "./update.ts";

/** Undefined unless the table has two or three approaches, and two of them have times. */
export function fewSidesOf(table: Table): Sides | undefined {
  const sides = table.rows.filter(({ store }) => isCandidate(store)).length <= 3 ? sidesOf(table) : undefined;
  if (!sides || sides.judged.length < 2) return undefined;
  const { basis, judged, ratio, fastestOf } = sides;
  return { basis, judged, ratio, fastestOf, rivals: inUsualOrder(judged.map(({ store }) => store)) };
}

/** Of the fastest, the first in the usual order, so that a second run takes the same one. Rough times have no ties. */
export function leaderOf({ rivals, fastestOf, judged }: Sides): StoreInfo {
  const fastest = judged.find(({ store }) => rivals.includes(store));
  return (fastest?.together ? fastestOf(rivals)[0] : fastest?.store) as StoreInfo;
}

/** `screen` has every table of the same screen, since memory may have been weighed with another operation. */
export function fewFinding(sides: Sides, screen: readonly Table[]): string[] {
  const leader = leaderOf(sides);
  const others = sides.rivals.filter((store) => store !== leader);
  const judged = sides.judged.filter(({ store }) => store === leader);
  const [{ ms }] = judged as [Judgement];
  const ratios = others.map((store, place) => {
    const ratio = sides.ratio([store], [leader]);
    const times = isRough(ratio) ? `roughly ${roughly(ratio.value)}` : formatEstimate(ratio);
    return place === 0 ? `${nameOf(store)} takes ${times} times as long` : `${nameOf(store)} ${times}`;
  });
  const rows = screen.flatMap((table) => table.rows);
  const inThousands = (figureOf: (store: StoreInfo) => number | undefined): string | undefined => {
    const figures = [leader, ...others].map(figureOf).filter((figure) => figure !== undefined);
    // A bundle that is smaller than floor's adds nothing.
    const written = figures.map((figure) => (Math.max(0, figure) / 1000).toFixed(1));
    return figures.length > others.length ? listOf(written) : undefined;
  };
  const bundles = inThousands(({ bundleBytes }) => bundleBytes);
  const heaps = inThousands(
    (store) => rows.find((row) => row.store === store && row.cell.memory)?.metrics["heap-kb"]?.value,
  );
  return [
    `An update takes ${isRough(ms) ? "roughly " : ""}${roughly(ms.value)} ms with ${nameOf(leader)}${frameFor(judged)}.`,
    openingWith(others[0], `${ratios.join(", and ")}.`),
    bundles && `In order, they add ${bundles} kB to the bundle.`,
    bundles && heaps && `The screen holds ${heaps} MB of memory.`,
  ].filter((sentence) => sentence !== undefined);
}
