// The figures of --what-if.

import { sameComparison } from "../../results/keys.ts";
import type { Estimate, Results, WhatIf } from "../../results/schema.ts";
import { countsOf } from "../../results/summary.ts";
import { estimateMean, mapEstimate } from "../../stats/estimate.ts";
import { estimateOf, pairedRatio } from "../../stats/timing.ts";

export interface Saving extends WhatIf {
  /** The step's renders as the app is. */
  before: number;
  frameMs?: Estimate;
  ratio?: Estimate;
  /** With layout and paint. The intervals of all of a run's savings hold together. */
  savedMs?: Estimate;
}

function savedMs({ rounds, plain }: WhatIf, family: number): Estimate | undefined {
  const gaps = rounds.flatMap(({ index, frames: [trial] = [] }) => {
    const [usual] = plain.find((round) => round.index === index)?.frames ?? [];
    return trial === undefined || usual === undefined ? [] : usual - trial;
  });
  return gaps.length > 1
    ? mapEstimate(estimateMean(gaps, family), (microseconds) => microseconds / 1000)
    : undefined;
}

export function savingsOf({ whatIf = [], cells }: Results): Saving[] {
  const family = whatIf.filter(({ rounds }) => rounds.length > 0).length;
  return whatIf.map((entry) => {
    const counts = cells.find((cell) => cell.store === entry.store && sameComparison(cell, entry))?.counts;
    return {
      ...entry,
      before: (counts && countsOf(counts).renders) ?? 0,
      frameMs: estimateOf("frame", entry.rounds),
      ratio: pairedRatio(entry.rounds, entry.plain),
      savedMs: savedMs(entry, family),
    };
  });
}
