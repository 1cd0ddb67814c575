import { readResults } from "../../harness/results/read.ts";
import { fixture } from "./harness.ts";

/** A real run: floor, context-split, zustand and a broken store, on two cart operations at two sizes. */
export const SAMPLE = fixture("formats/results-v1.json");

export function sample(edit = () => {}) {
  const results = readResults(SAMPLE);
  edit(results);
  return results;
}

/** Replaces the timings with invented ones: `msOf(cell)` in each round, give or take `noise`. */
export function withTimes(results, msOf, noise = 0.01) {
  for (const [place, cell] of results.cells.entries()) {
    if (cell.status !== "ok") continue;
    cell.rounds = Array.from({ length: 8 }, (_, index) => {
      const wobble = 1 + noise * Math.sin(index * (2.1 + place));
      return { index, warmUp: 1, slices: [[Math.round(msOf(cell) * 1000 * wobble)]] };
    });
  }
  return results;
}
