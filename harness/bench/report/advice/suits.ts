// What transitions and server rendering ask of an approach. What was not checked is never taken to suit.
import type { HydrationFinding } from "../../../core/results/schema.ts";
import { approachOf } from "../../../report/names.ts";
import type { StoreInfo } from "../../results.ts";
import { isKept } from "../findings/hydration.ts";
import { isInTransition, whoBlocks } from "../findings/typing.ts";
import type { Evidence, Question } from "./question.ts";

export const BLOCKS = "blocks a transition";
export const LOSES_HTML = "loses the server's HTML";

/** How an update reaches React is the store's own doing, so any screen of search, memoized in any way, tells. */
function inTransition({ tables }: Evidence, store: StoreInfo): string | undefined {
  const groups = tables.filter(isInTransition).map(whoBlocks);
  const isAmong = (group: "yielding" | "blocking"): boolean =>
    groups.some((rows) => rows[group].some((row) => approachOf(row.store) === approachOf(store)));
  return isAmong("blocking") ? BLOCKS : isAmong("yielding") ? undefined : "not tried in a transition";
}

export const hydrationOf = ({ hydration }: Evidence, store: StoreInfo): HydrationFinding | undefined =>
  hydration?.find((one) => (one.approach ?? one.store) === approachOf(store));

function onServer(evidence: Evidence, store: StoreInfo): string | undefined {
  const { isIsolated, cases } = hydrationOf(evidence, store) ?? {};
  if (isIsolated === false) return "shares state between requests";
  if (!cases) return "not tried on a server";
  return Object.values(cases.shown).some(isKept) ? undefined : LOSES_HTML;
}

export const whyUnsuited = (
  evidence: Evidence,
  { transitions, serverRendered }: Question,
  store: StoreInfo,
): string | undefined =>
  (transitions && inTransition(evidence, store)) ||
  (serverRendered && onServer(evidence, store)) ||
  undefined;
