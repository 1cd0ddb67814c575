// Does the harness find what is there, and nothing that is not?
import { measureInMemory } from "../harness/bench/measure/measure.ts";
import { SELF_TEST, timeAgainstItself } from "../harness/bench/measure/self-test.ts";
import type { Contender } from "../harness/bench/plan/contenders.ts";
import { advise } from "../harness/bench/report/advice/advice.ts";
import { updateFinding } from "../harness/bench/report/findings/update.ts";
import type { Results, Table } from "../harness/bench/results.ts";
import { summarize } from "../harness/core/results/summary.ts";
import { marginPercent } from "../harness/core/stats/estimate.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { formatEstimate } from "../harness/report/format.ts";
import { run } from "../harness/run.ts";
import {
  type Experiment,
  measureStores,
  measureVariants,
  percentOff,
  planFor,
  repeat,
  rowOf,
  signed,
} from "./experiment.ts";

/** The findings come at the end of the new pages' share of the time, which leaves a few seconds to build and count. */
export const precision: Experiment = () =>
  repeat(3, async (seed) => {
    const [start, stop] = [performance.now(), new AbortController()];
    let seconds = Number.NaN;
    const { results } = await run({
      ...SELF_TEST,
      stores: ["zustand", "context-props"],
      precision: 1.5,
      maxTime: 84,
      seed,
      cwd: makeTempFolder(),
      signal: stop.signal,
      onFindings() {
        seconds = (performance.now() - start) / 1000;
        stop.abort();
      },
    });
    const { metrics, cell, precision } = rowOf(results, "context-props");
    const ratio = metrics["early-ratio"] ?? { value: Number.NaN };
    const margin = marginPercent(ratio);
    return {
      target: "context-props over zustand: early-ratio within ±1.5% in 60 s",
      measured: `${ratio.value.toFixed(3)} ±${margin.toFixed(1)}% in ${seconds.toFixed(0)} s, ${cell.rounds.length} rounds`,
      isMet: !!precision?.met && seconds <= 60,
    };
  });

const findingOf = (results: Results): string => updateFinding(summarize(results)[0] as Table).join(" ");

export const self: Experiment = async (driver) => {
  const runs = await repeat(20, (seed) => timeAgainstItself(driver, { seed, maxTime: 15 }));
  const same = runs.filter(({ results }) => findingOf(results).includes("about the same time")).length;
  const misses = runs.filter(({ ratio }) => !((ratio?.low ?? 2) <= 1 && (ratio?.high ?? 0) >= 1)).length;
  return [
    {
      target: 'a store against itself, 20 times: "about the same" in at least 19',
      measured: `${same} of 20`,
      isMet: same >= 19,
    },
    // True 95% intervals miss four or more times in 20 less than once in 50 tries.
    { target: "at most 3 intervals exclude 1", measured: `${misses} of 20`, isMet: misses <= 3 },
  ];
};

export const planted: Experiment = async (driver) => {
  const runs = await repeat(10, (seed) =>
    measureVariants(driver, ["plain", "twoMs"], { seed, maxTime: 15 }, { skipsNewPages: false }),
  );
  const found = runs.filter((results) => /twoMs takes [\d.]+ times as long/.test(findingOf(results))).length;
  const added = runs.map((results) => {
    const [before, after] = ["plain", "twoMs"].map(
      (id) => rowOf(results, id).metrics["early-ms"]?.value ?? Number.NaN,
    );
    return (after as number) - (before as number);
  });
  return [
    {
      target: "2 ms planted in a cart's update: the finding says so in 9 of 10 runs",
      measured: `${found} of 10, as ${Math.min(...added).toFixed(1)} to ${Math.max(...added).toFixed(1)} ms`,
      isMet: found >= 9,
    },
  ];
};

const USERS_STORE = "./calibration/users-store.ts";

/** Does a ratio depend on what else was selected? */
export const company: Experiment = async (driver) => {
  const selections = { "as a pair": ["zustand", "context-split"], "among ten": ["default", USERS_STORE] };
  const ratios: number[] = [];
  for (const stores of Object.values(selections)) {
    const results = await measureStores(driver, { stores, baseline: "zustand", precision: 3, maxTime: 50 });
    ratios.push(rowOf(results, "context-split").metrics["early-ratio"]?.value ?? Number.NaN);
  }
  const spread = percentOff(Math.max(...ratios), Math.min(...ratios));
  const each = Object.keys(selections).map((name, place) => `${ratios[place]?.toFixed(2)} ${name}`);
  return [
    {
      target: "context-split over zustand in the cart: the same within 12%, whatever is selected",
      measured: `${each.join(", ")} (${spread.toFixed(1)}% apart)`,
      isMet: spread <= 12,
    },
  ];
};

export const wait: Experiment = async (driver) => {
  const places = ["action", "effect", "microtask", "timer"];
  const results = await measureVariants(driver, ["plain", ...places], { precision: 0.1, maxTime: 40 });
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

export const alternating: Experiment = async (driver) => {
  const results = await measureVariants(driver, ["plain", "everySecondStep"], { maxTime: 20 });
  const { metrics, rank } = rowOf(results, "everySecondStep");
  return [
    {
      target: "2 ms planted in every second step: surely slower, and ranked second",
      measured: `${formatEstimate(metrics["update-ratio"])}×, rank ${rank}`,
      isMet: (metrics["update-ratio"]?.low ?? 0) > 1 && rank === 2,
    },
  ];
};

export const slowdown: Experiment = async (driver) => {
  const ratios = await repeat(10, async (seed) => {
    const results = await measureVariants(driver, ["plain", "tenPercent"], {
      seed,
      precision: 4,
      maxTime: 30,
    });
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

export const leak: Experiment = async (driver) => {
  const { plan, contenders } = await planFor({
    stores: ["floor", "./calibration/variants.ts"],
    quick: true,
    maxTime: 1,
  });
  const [sound, planted] = contenders as [Contender, Contender];
  const all = [sound, ...["leaky", "growingCache"].map((id) => ({ ...planted, id, exportName: id }))];
  const [floor, leaky, growing] = (await measureInMemory(driver, plan, all, { memory: true })).cells.map(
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

export const advisor: Experiment = async (driver) => {
  const stores = ["context-split", "zustand", "jotai"];
  const tables = summarize(
    await measureStores(driver, { stores, sizes: [300, 1000, 3000], precision: 0.1, maxTime: 100 }),
  );
  const question = { scenario: "cart", operation: "update-quantity", size: 1000, rate: 10 };
  const real = advise({ tables }, question).options;
  return advise({ tables: tables.filter(({ size }) => size !== question.size) }, question).options.map(
    ({ store, ms }) => {
      const off = percentOff(ms.value, real.find((option) => option.store === store)?.ms.value ?? Number.NaN);
      return {
        target: `advice for ${store} at 1,000 from 300 and 3,000: within 25%`,
        measured: signed(off),
        isMet: Math.abs(off) <= 25,
      };
    },
  );
};
