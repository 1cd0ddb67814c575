import { quantile } from "simple-statistics";
import type { Gauged } from "../page/protocol.ts";

/** The gauge's time on a quiet core is the one that this share of its readings beat. */
const QUIET_SHARE = 0.05;

export type LoadOf = (sample: Gauged<unknown>) => number;

/** Turns the gauge's readings into loads: how many times slower the core was than at its quietest. */
export class LoadScale {
  private readonly readings: number[] = [];

  /** Takes in all of a round's readings, and gives the one scale on which its stores are then compared. */
  after(round: readonly Gauged<unknown>[]): LoadOf {
    for (const { gaugeUs } of round) this.readings.push(gaugeUs);
    const quiet = this.readings.length > 0 ? quantile(this.readings, QUIET_SHARE) : 0;
    // A timer too coarse for the gauge reads 0, and then nothing is known about the load.
    return ({ gaugeUs }) => (quiet > 0 && gaugeUs > 0 ? Number((gaugeUs / quiet).toPrecision(3)) : 1);
  }
}
