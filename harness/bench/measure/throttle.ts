import { geometricMean } from "simple-statistics";
import { midmean } from "../../core/stats/estimate.ts";
import type { Slice } from "../page/protocol.ts";
import type { Round } from "../results.ts";
import type { PageAction } from "./pages.ts";

interface Entry {
  round: Round;
  slice: Slice;
}

type TakeTurn = (work: PageAction<Entry>) => Promise<void>;

const CALIBRATING_TURNS = 3;

/** How many times slower each contender's steps are at a rate. */
async function slowdownsAt(rate: number, takeTurn: TakeTurn): Promise<Map<Entry, number>> {
  const logs = new Map<Entry, number[]>();
  for (let turn = 0; turn < CALIBRATING_TURNS; turn++) {
    await takeTurn(async (tab, entry) => {
      const time = async (): Promise<number> => Math.max(1, midmean(await tab.call("slice", entry.slice)));
      const [usual, slowed] = [await time(), await tab.throttled(rate, time)];
      logs.set(entry, [...(logs.get(entry) ?? []), Math.log(slowed / usual)]);
    });
  }
  return new Map([...logs].map(([entry, all]) => [entry, Math.exp(midmean(all))]));
}

/**
 * Chrome's throttle overshoots, by an amount that depends on the machine and the work. This finds the one
 * rate, for all contenders alike, that gives the slowdown asked for, and records what each then gets.
 */
export async function calibrateThrottle(wanted: number, takeTurn: TakeTurn): Promise<number> {
  const first = [...(await slowdownsAt(wanted, takeTurn)).values()];
  if (first.length === 0) return wanted;
  const overshoot = (geometricMean(first) - 1) / (wanted - 1);
  const rate = 1 + (wanted - 1) / Math.min(3, Math.max(0.5, overshoot));
  for (const [{ round }, slowdown] of await slowdownsAt(rate, takeTurn))
    round.slowdown = Number(slowdown.toPrecision(3));
  return rate;
}
