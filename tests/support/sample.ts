import { readResults } from "../../harness/core/results/read.ts";
import { fixture } from "./harness.ts";

/** A real run: floor, context-split, zustand and a broken store, on two cart operations at two sizes. */
export const SAMPLE = fixture("formats/results-v1.json");

export function sample(edit = () => {}) {
  const { storedId, ...results } = readResults(SAMPLE);
  edit(results);
  return results;
}

/** A real default run of the present method. */
export const DEFAULT_RUN = fixture("formats/default-run-method-6.json");

/**
 * One screen of the default run with invented new pages. `timeOf(store)` gives [ms, noise], and each round runs at
 * one of `speeds`. The first press takes twice as long.
 */
export function withPresses(
  scenario,
  timeOf,
  { speeds = [1, 1, 1, 1], results = readResults(DEFAULT_RUN) } = {},
) {
  results.cells = results.cells.filter(
    (cell) => cell.scenario === scenario && cell.rounds[0].early && timeOf(cell.store),
  );
  for (const [place, cell] of results.cells.entries()) {
    const [ms, noise = 0.01] = timeOf(cell.store);
    cell.rounds = speeds.map((speed, index) => {
      const time = Math.round(1000 * ms * speed * Math.exp(noise * ((index + place) % 2 ? 1 : -1)));
      return { index, warmUp: 0, slices: [], early: [2 * time, time, time] };
    });
    cell.rounds.push({ index: speeds.length, warmUp: 1, slices: [[500]], frames: [1000] });
  }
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
