// The figures of each what-if.

import { sameComparison } from "../../core/results/keys.ts";
import type { WhatIf } from "../../core/results/schema.ts";
import { countsOf } from "../../core/results/summary.ts";
import { typicalMs } from "../../core/stats/samples.ts";
import type { Cell, Results } from "../results.ts";

/** `saved` is in ms. The others are what would be left, and its share of the script's time. */
type Times = NonNullable<WhatIf["times"]>;

export interface Saving extends WhatIf, Times {
  /** The step's renders as the app is. */
  before: number;
}

/** No more can be saved than the step's script was timed at. */
function estimated(ms: number, rounds: Cell["rounds"]): Times {
  const [script, frame] = (["update-ms", "frame-ms"] as const).map((time) => typicalMs(time, rounds)?.value);
  if (!script || !frame) return { saved: { value: ms } };
  const value = Math.min(ms, script);
  return { saved: { value }, frameMs: { value: frame - value }, ratio: { value: 1 - value / script } };
}

export function savingsOf({ whatIf = [], cells }: Results): Saving[] {
  return whatIf.map((entry) => {
    const { counts, rounds = [] } =
      cells.find((cell) => cell.store === entry.store && sameComparison(cell, entry)) ?? {};
    return {
      ...entry,
      before: (counts && countsOf(counts).renders) ?? 0,
      ...(entry.times ?? estimated(entry.savedMs ?? 0, rounds)),
    };
  });
}
