// Judgements in plain words.
import { groupBy, unique } from "../../core/results/keys.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { roughly } from "../../report/format.ts";
import { capitalized } from "../../report/names.ts";
import { type Judgement, LONG_TASK_MS, SLOW_MS } from "./judge.ts";
import { inUsualOrder, namesOf } from "./names.ts";

/** "3.4 to 5", or one figure if both ends read alike. */
export function spanOf(times: readonly Estimate[], write = roughly): string {
  const values = times.map(({ value }) => value);
  return unique([Math.min(...values), Math.max(...values)].map(write)).join(" to ");
}

/** How bad a miss is, if it has a name. */
export const missOf = ({ value }: Estimate): string | undefined =>
  value >= SLOW_MS ? "a slow response" : value >= LONG_TASK_MS ? "a long task" : undefined;

/** Such as "over a frame, and a long task (50 ms or more)". */
export function fitInWords({ fit, together }: Judgement): string {
  if (!together) return "too rough to judge";
  if (fit !== "over") return fit === "within" ? "within a frame" : "too close to call";
  const miss = missOf(together);
  return `over a frame${miss ? `, and ${miss} (${together.value >= SLOW_MS ? SLOW_MS : LONG_TASK_MS} ms or more)` : ""}`;
}

const MOST_NAMED = 4;

/** Who is over a frame, who is too close to call, and who is within it. */
export function standingOf(judged: readonly Judgement[]): string {
  const groups = [...groupBy(judged.toReversed(), fitInWords)];
  if (groups.length === 1 && judged.length > 1) return `Every approach is ${groups[0]?.[0]}.`;
  return groups
    .map(([words, members]) => {
      const stores = inUsualOrder(members.map(({ store }) => store));
      return `${capitalized(words)}: ${namesOf(stores, MOST_NAMED)}.`;
    })
    .join(" ");
}
