// Does advice hold on a screen of real components?
import { advise } from "../harness/bench/report/advice/advice.ts";
import { summarize } from "../harness/core/results/summary.ts";
import { formatEstimate } from "../harness/report/format.ts";
import { type Experiment, measureStores, type Outcome, percentOff, rowOf, signed } from "./experiment.ts";

const CONTEXTS = ["context-naive", "context-memo", "context-split"];
const QUESTION = { scenario: "cart-mui", operation: "update-quantity", size: 300, rate: 10 };

function within(percent: number, what: string, ...[advice, real]: ReturnType<typeof advise>[]): Outcome[] {
  return (real?.options ?? []).map(({ store, ms }) => {
    const advised = advice?.options.find((option) => option.store === store)?.ms.value ?? Number.NaN;
    const off = percentOff(advised, ms.value);
    return {
      target: `${store}: ${what}, within ${percent}%`,
      measured: `${advised.toFixed(0)} ms against ${ms.value.toFixed(0)} (${signed(off)})`,
      isMet: Math.abs(off) <= percent,
    };
  });
}

export const components: Experiment = async (driver) => {
  const config = { scenarios: ["cart-mui"], frames: true, precision: 0.1 };
  const tables = summarize(
    await measureStores(driver, {
      ...config,
      stores: ["zustand", ...CONTEXTS],
      sizes: [100, 300, 600],
      maxTime: 170,
    }),
  );
  const sweep = tables.filter(({ size }) => size !== QUESTION.size);
  const advice = advise({ tables: sweep }, QUESTION);
  const fitting = advice.options.filter(({ fits }) => fits).map(({ store }) => store);
  const slowed = await measureStores(driver, {
    ...config,
    stores: ["zustand", "context-split"],
    sizes: [300],
    cpuThrottle: 4,
    maxTime: 1,
  });
  return [
    {
      target: "300 lines at ten updates a second, from 100 and 600: only zustand fits",
      measured: fitting.join(", ") || "none",
      isMet: fitting.join() === "zustand",
    },
    ...within(25, "that advice against a run at 300", advice, advise({ tables }, QUESTION)),
    ...within(
      35,
      "--slowdown 4 against --cpu-throttle 4",
      advise({ tables: sweep }, { ...QUESTION, slowdown: 4 }),
      advise({ tables: summarize(slowed) }, QUESTION),
    ),
  ];
};

export const split: Experiment = async (driver) => {
  const results = await measureStores(driver, {
    stores: ["context-split", "zustand-split"],
    scenarios: ["counter"],
    operations: ["burst"],
    maxTime: 15,
  });
  const ratio = rowOf(results, "zustand-split").metrics["update-ratio"];
  return [
    {
      target: "zustand-split's burst: within twice split Context's",
      measured: `${formatEstimate(ratio)}×`,
      isMet: (ratio?.value ?? 3) <= 2,
    },
  ];
};
