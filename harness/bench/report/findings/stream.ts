// Who keeps up with 60 updates a second, and at what cost.
import { median } from "simple-statistics";
import { FRAME_MS } from "../../../core/metrics.ts";
import { isCandidate, isTimed } from "../../../core/results/summary.ts";
import { formatPercent, listOf } from "../../../report/format.ts";
import { nameOf, openingWith } from "../../../report/names.ts";
import type { StoreInfo, Table } from "../../results.ts";
import { inUsualOrder, namesOf } from "../names.ts";
import { type Sides, sidesOf } from "./sides.ts";

/** A busy machine drops a frame or two of a round's fourteen, whatever the store. */
const MOST_DROPPED = 0.2;
const MOST_NAMED = 3;

/** The stores that drop frames. Those that tie are judged together. */
export function fallingBehind(table: Table, { judged }: Sides): StoreInfo[] {
  const dropped = (stores: readonly StoreInfo[]): number[] =>
    table.rows
      .filter(({ store }) => stores.includes(store))
      .flatMap(({ cell }) =>
        cell.rounds.flatMap(({ stream }) => (stream ? stream.dropped / stream.frames : [])),
      );
  return inUsualOrder(
    judged.filter(({ ties }) => median(dropped(ties)) >= MOST_DROPPED).map((one) => one.store),
  );
}

/** Empty if the stream was not played. */
export function streamFinding(table: Table): string[] {
  const sides = sidesOf(table);
  if (!sides) return [];
  const { judged, context, remedy, store, rivals } = sides;
  const behind = fallingBehind(table, sides);
  const verb = behind.length > 1 ? "drop" : "drops";
  const failed = table.rows.filter((row) => isCandidate(row.store) && !isTimed(row)).map((row) => row.store);
  const keepingUp =
    behind.length === 0
      ? `Every approach ${failed.length > 0 ? "that ran " : ""}keeps up.`
      : behind.length === judged.length
        ? `No approach ${failed.length > 0 ? "that ran " : ""}keeps up: each drops a fifth of the frames or more.`
        : openingWith(behind[0], `${namesOf(behind, MOST_NAMED)} ${verb} frames, and the rest keep up.`);

  const alone = judged
    .filter((one) => rivals.includes(one.store))
    .map((one) => ({ ms: one.ms.value, words: `with ${nameOf(one.store)}` }));
  const groups = context ? [context, remedy, store] : [alone.at(-1), alone.length > 1 ? alone[0] : undefined];
  const shares = groups
    .filter((group) => group !== undefined)
    .map(({ ms, words }, place) => {
      const share = ms < FRAME_MS ? formatPercent(ms / FRAME_MS) : "all";
      return `${share}${place === 0 ? " of the main thread" : ""} ${words}`;
    });
  const missing =
    failed.length > 0 ? [openingWith(failed[0], `${namesOf(failed, MOST_NAMED)} did not run.`)] : [];
  return [keepingUp, ...missing, `The updates take ${listOf(shares)}.`];
}
