// What changing each context would save, as what-if.csv has it.

import { groupBy, slug } from "../../core/results/keys.ts";
import type { WhatIf } from "../../core/results/schema.ts";
import type { Block } from "../../report/document.ts";
import { formatCount, listOf, NONE, roughly } from "../../report/format.ts";
import type { Results } from "../results.ts";
import { type Saving, savingsOf } from "./savings.ts";

/** All but the first come from the trials of older runs. */
const STATUSES: Record<Exclude<WhatIf["status"], "ok">, string> = {
  "all-needed": "no saving: every reader needs it",
  "changes-screen": "no saving: the screen ends otherwise without its readers",
  unsteady: "could not be tried: the screen has other elements in each visit",
  unreachable: "could not be tried: its readers are new in this step, or in another tab or frame",
  unsupported: "could not be tried: React renders its readers even when they are unsubscribed",
  "not-tried": "not tried: out of time",
};

const savedRenders = ({ before, renders = before }: Saving): number => before - renders;
const isEstimated = ({ savedMs }: Saving): boolean => savedMs !== undefined;

function timeOf({ saved }: Saving): string {
  if (!saved) return NONE;
  const { value, low, high } = saved;
  if (low !== undefined && high !== undefined)
    return `${roughly(value)} ms (${roughly(low)} to ${roughly(high)})`;
  return value < 1 ? "under 1 ms" : `${roughly(Math.round(value))} ms`;
}

export function whatIfTables(results: Results): Block[] {
  return [...groupBy(savingsOf(results), ({ store }) => store)].map(([app, all]) => ({
    type: "table",
    id: `table.what-if.${slug(app)}`,
    title: `What changing each context of the app "${app}" would save`,
    columns: [
      "step",
      "context",
      "renders",
      all.some(isEstimated) ? "time saved (estimate)" : "time saved",
      "fix",
    ],
    wordColumns: [0, 1, 4],
    rows: all.map((saving) => {
      const { operation, cause, status, before, renders, mostRenders, fix, needed } = saving;
      const left = [renders, mostRenders].flatMap((count) => (count === undefined ? [] : formatCount(count)));
      const result =
        status !== "ok"
          ? STATUSES[status]
          : savedRenders(saving) > 0
            ? (fix?.replace("-", " ") ?? "a reader must change")
            : "no saving alone";
      return [
        operation,
        cause.source,
        formatCount(before) + (left.length > 0 ? ` → ${left.join("–")}` : ""),
        savedRenders(saving) > 0 ? timeOf(saving) : NONE,
        result + (needed ? `; needed though idle: ${listOf(needed)}` : ""),
      ];
    }),
  }));
}
