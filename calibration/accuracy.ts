// Does the harness find what is there, and nothing that is not?
import { measureInMemory } from "../harness/measure/measure.ts";
import { timeAgainstItself } from "../harness/measure/self-test.ts";
import type { Contender } from "../harness/plan/contenders.ts";
import { advise } from "../harness/report/advice.ts";
import { formatEstimate } from "../harness/report/format.ts";
import { summarize } from "../harness/results/summary.ts";
import { marginPercent } from "../harness/stats/estimate.ts";
import { isPrecise, pairedRatio } from "../harness/stats/timing.ts";
import {
  type Experiment,
  measureStores,
  measureVariants,
  percentOff,
  planFor,
  repeat,
  rowOf,
  signed,
  timed,
} from "./experiment.ts";

export const precision: Experiment = async (lab) =>
  repeat(3, async (seed) => {
    const [results, seconds] = await timed(() =>
      measureStores(lab, { stores: ["zustand", "redux"], precision: 0.1, maxTime: 53, seed }),
    );
    const [base, other] = [rowOf(results, "zustand").cell.rounds, rowOf(results, "redux").cell.rounds];
    const ratio = pairedRatio(other, base) ?? { value: Number.NaN };
    const needed =
      1 +
      other.findIndex((_, index) => isPrecise(pairedRatio(other.slice(0, index + 1), base), index + 1, 3));
    const margin = marginPercent(ratio);
    return {
      target: "redux over zustand: ±2% within 60 s",
      measured: `${ratio.value.toFixed(3)} ±${margin.toFixed(1)}% in ${seconds.toFixed(0)} s, ${other.length} rounds (±3% after ${needed || "none"})`,
      isMet: margin <= 2 && seconds <= 60,
    };
  });

export const self: Experiment = async (lab) => {
  const ratios = await repeat(
    20,
    async (seed) => (await timeAgainstItself(lab, { seed, maxTime: 20, precision: 5 })).ratio,
  );
  const misses = ratios.filter((ratio) => !((ratio?.low ?? 2) <= 1 && (ratio?.high ?? 0) >= 1)).length;
  // True 95% intervals miss four or more times in 20 less than once in 50 tries.
  return [
    {
      target: "a store against itself, 20 times: at most 3 intervals exclude 1",
      measured: `${misses} of 20`,
      isMet: misses <= 3,
    },
  ];
};

export const wait: Experiment = async (lab) => {
  const places = ["action", "effect", "microtask", "timer"];
  const results = await measureVariants(lab, ["plain", ...places], { precision: 0.1, maxTime: 40 });
  const ms = (id: string): number => rowOf(results, id).metrics["update-ms"]?.value ?? Number.NaN;
  return places.map((place) => {
    const found = ms(place) - ms("plain");
    return {
      target: `1 ms planted in the ${place}: within 15%`,
      measured: `${found.toFixed(3)} ms`,
      isMet: Math.abs(found - 1) <= 0.15,
    };
  });
};

export const alternating: Experiment = async (lab) => {
  const results = await measureVariants(lab, ["plain", "everySecondStep"], { maxTime: 20 });
  const { metrics, rank } = rowOf(results, "everySecondStep");
  return [
    {
      target: "2 ms planted in every second step: surely slower, and ranked second",
      measured: `${formatEstimate(metrics["update-ratio"])}×, rank ${rank}`,
      isMet: (metrics["update-ratio"]?.low ?? 0) > 1 && rank === 2,
    },
  ];
};

export const slowdown: Experiment = async (lab) => {
  const ratios = await repeat(10, async (seed) => {
    const results = await measureVariants(lab, ["plain", "tenPercent"], { seed, precision: 4, maxTime: 30 });
    return rowOf(results, "tenPercent").metrics["update-ratio"] ?? { value: Number.NaN };
  });
  const found = ratios.filter(({ low = 0 }) => low > 1).length;
  const values = ratios.map(({ value }) => value);
  const range = `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
  return [
    {
      target: "a planted 10% slowdown: found in 9 of 10 runs",
      measured: `${found} of 10, as ${range}`,
      isMet: found >= 9,
    },
  ];
};

type Leak = { kb: number; bytes: number };

export const leak: Experiment = async (lab) => {
  const { plan, contenders } = await planFor({
    stores: ["floor", "./calibration/variants.ts"],
    quick: true,
    maxTime: 1,
  });
  const [sound, planted] = contenders as [Contender, Contender];
  const all = [sound, ...["leaky", "growingCache"].map((id) => ({ ...planted, id, exportName: id }))];
  const [floor, leaky, growing] = (await measureInMemory(lab, plan, all, { memory: true })).cells.map(
    ({ memory }) => ({
      kb: memory?.leakKb ?? Number.NaN,
      bytes: memory?.updateLeakBytes ?? Number.NaN,
    }),
  ) as [Leak, Leak, Leak];
  return [
    {
      target: "a store that keeps each cart: leak-kb above 60",
      measured: `${leaky.kb} kB`,
      isMet: leaky.kb > 60,
    },
    { target: "floor: leak-kb below 2", measured: `${floor.kb} kB`, isMet: floor.kb < 2 },
    {
      target: "8 kB kept for each update: within 25%",
      measured: `${growing.bytes} bytes`,
      isMet: Math.abs(percentOff(growing.bytes, 8000)) <= 25,
    },
    {
      target: "floor: update-leak-bytes below 100",
      measured: `${floor.bytes} bytes`,
      isMet: floor.bytes < 100,
    },
  ];
};

export const advisor: Experiment = async (lab) => {
  const stores = ["context-split", "zustand", "jotai"];
  const tables = summarize(
    await measureStores(lab, { stores, sizes: [300, 1000, 3000], precision: 0.1, maxTime: 100 }),
  );
  const question = { scenario: "cart", operation: "update-quantity", size: 1000, rate: 10 };
  const real = advise(tables, question).options;
  return advise(
    tables.filter(({ size }) => size !== question.size),
    question,
  ).options.map(({ store, ms }) => {
    const off = percentOff(ms.value, real.find((option) => option.store === store)?.ms.value ?? Number.NaN);
    return {
      target: `advice for ${store} at 1,000 from 300 and 3,000: within 25%`,
      measured: signed(off),
      isMet: Math.abs(off) <= 25,
    };
  });
};
