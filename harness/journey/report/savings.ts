// The figures of each what-if.

import { sameComparison } from "../../results/keys.ts";
import type { Estimate, Results, WhatIf } from "../../results/schema.ts";
import { countsOf } from "../../results/summary.ts";
import { estimateMean, mapEstimate } from "../../stats/estimate.ts";
import { estimateOf, pairedRatio } from "../../stats/timing.ts";

interface Times {
  /** In ms. Only a trial's has an interval, and those of a run hold together. */
  saved?: Estimate;
  /** What would be left, and its share of the script's time. */
  frameMs?: Estimate;
  ratio?: Estimate;
}

export interface Saving extends WhatIf, Times {
  /** The step's renders as the app is. */
  before: number;
}

function tried({ rounds, plain }: WhatIf, family: number): Times {
  const gaps = rounds.flatMap(({ index, frames: [trial] = [] }) => {
    const [usual] = plain.find((round) => round.index === index)?.frames ?? [];
    return trial === undefined || usual === undefined ? [] : usual - trial;
  });
  return {
    saved: gaps.length > 1 ? mapEstimate(estimateMean(gaps, family), (us) => us / 1000) : undefined,
    frameMs: estimateOf("frame", rounds),
    ratio: pairedRatio(rounds, plain),
  };
}

/** No more can be saved than the step's script was timed at. */
function estimated(ms: number, rounds: WhatIf["rounds"]): Times {
  const [script, frame] = [estimateOf("update", rounds)?.value, estimateOf("frame", rounds)?.value];
  if (!script || !frame) return { saved: { value: ms } };
  const value = Math.min(ms, script);
  return { saved: { value }, frameMs: { value: frame - value }, ratio: { value: 1 - value / script } };
}

export function savingsOf({ whatIf = [], cells }: Results): Saving[] {
  const family = whatIf.filter(({ rounds }) => rounds.length > 0).length;
  return whatIf.map((entry) => {
    const { counts, rounds = [] } =
      cells.find((cell) => cell.store === entry.store && sameComparison(cell, entry)) ?? {};
    return {
      ...entry,
      before: (counts && countsOf(counts).renders) ?? 0,
      ...(entry.savedMs === undefined ? tried(entry, family) : estimated(entry.savedMs, rounds)),
    };
  });
}
