// What --quick, the warm-up and --cpu-throttle do to a run.

import { geometricMean } from "simple-statistics";
import { measureInMemory } from "../harness/bench/measure/measure.ts";
import { marginPercent } from "../harness/core/stats/estimate.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { run } from "../harness/index.ts";
import { type Experiment, measureStores, pairsOf, percentOff, planFor, signed, timed } from "./experiment.ts";

export const quick: Experiment = async () => {
  const [, seconds] = await timed(() => run({ cwd: makeTempFolder(), quick: true }));
  return [{ target: "--quick: at most 60 s", measured: `${seconds.toFixed(0)} s`, isMet: seconds <= 60 }];
};

/** The slowest store over the fastest, as it is and after a far longer warm-up. */
export const warmUp: Experiment = async (driver) => {
  const { plan, contenders } = await planFor({
    stores: ["floor", "context-naive"],
    scenarios: ["counter", "cart"],
    operations: ["increment", "update-quantity", "clear"],
    precision: 0.1,
    maxTime: 60,
  });
  const usual = await measureInMemory(driver, plan, contenders, { skipsNewPages: true });
  const longer = { ...plan, settings: { ...plan.settings, maxTime: 180 } };
  const changed = await measureInMemory(driver, longer, contenders, { warmUps: 10, skipsNewPages: true });
  return pairsOf(usual, changed, "update-ratio").map(([before, after]) => {
    const off = percentOff(before.value, after.value);
    const shown = [before, after].map(
      (ratio) => `${ratio.value.toFixed(2)} ±${marginPercent(ratio).toFixed(0)}%`,
    );
    return {
      target: `${before.operation}, context-naive over floor: within 10% of the ratio after ten times the warm-up`,
      measured: `${shown.join(" against ")} (${signed(off)})`,
      isMet: Math.abs(off) <= 10,
    };
  });
};

export const throttle: Experiment = async (driver) => {
  const config = {
    stores: ["floor", "zustand", "context-split"],
    scenarios: ["counter", "cart"],
    operations: ["increment", "update-quantity"],
    maxTime: 1,
  };
  const { cells } = await measureStores(driver, { ...config, cpuThrottle: 4 });
  return cells.map(({ store, operation, rounds }) => {
    const times = geometricMean(rounds.flatMap(({ slowdown }) => slowdown ?? []));
    return {
      target: `--cpu-throttle 4 slows ${store}'s ${operation} by 3 to 5 times`,
      measured: `${times.toFixed(1)}×`,
      isMet: times >= 3 && times <= 5,
    };
  });
};
