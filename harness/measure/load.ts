import { quantile } from "simple-statistics";
import type { Gauged } from "../page/protocol.ts";

/** The gauge's best time is the one that this share of its readings beat. */
const BEST_SHARE = 0.05;
/** On a quiet core it reads up to this many times its best. Scaling by less would only add the gauge's own noise. */
const QUIET = 1.2;

export type LoadOf = (sample: Gauged<unknown>) => number;

/** Turns the gauge's readings into loads: how many times slower the core was than a quiet one. */
export class LoadScale {
  private readonly readings: number[] = [];

  /** Takes in readings, and gives the scale of all so far. The stores of a round must be compared on one scale. */
  after(samples: readonly Gauged<unknown>[]): LoadOf {
    for (const { gaugeUs } of samples) this.readings.push(gaugeUs);
    const quiet = this.readings.length > 0 ? QUIET * quantile(this.readings, BEST_SHARE) : 0;
    // A timer too coarse for the gauge reads 0, and then nothing is known about the load.
    return ({ gaugeUs }) => (quiet > 0 ? Math.max(1, Number((gaugeUs / quiet).toPrecision(3))) : 1);
  }
}
