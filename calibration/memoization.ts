// Is each --memo what an app that is written that way does? The ordinary cart has `memo` or not, and React Compiler
// runs over it with no help.
import { geometricMean, median } from "simple-statistics";
import { useAllCores } from "../harness/bench/measure/affinity.ts";
import type { Results } from "../harness/bench/results.ts";
import { MEMOS, type Memo } from "../harness/core/memo.ts";
import { type Experiment, measureStores, type Outcome, percentOff, rowOf, signed } from "./experiment.ts";
import { buildCart, press, STOPWATCH, STORES } from "./new-page.ts";

const SIZE = 100;
const TURNS = 3;
const PAGES_A_TURN = 2;

/** From one press to the next, so that a ripple's end is counted, as the harness does. */
const COUNTER = `
window.times = [];
let renders = 0;
window.statebenchRender = () => renders++;
addEventListener("pointerdown", () => { times.push(renders); renders = 0; }, true);`;

const within = (percent: number, target: string, ours: number, real: number): Outcome => ({
  target: `${target} within ${percent}% of the ordinary cart's`,
  measured: `${Number(ours.toPrecision(4))} against ${Number(real.toPrecision(4))} (${signed(percentOff(ours, real))})`,
  isMet: Math.abs(percentOff(ours, real)) <= percent,
});

export const memoization: Experiment = async (driver) => {
  const carts: { id: string; memo: Memo; renders: number; url: string; times: number[] }[] = [];
  for (const memo of MEMOS) {
    for (const store of STORES) {
      const urlOf = async (before: string): Promise<string> =>
        driver.server.urlOf(
          await buildCart("mui", store, SIZE, { before, memo, isCounted: before === COUNTER }),
        );
      const renders = median((await press(driver.browser, await urlOf(COUNTER))).slice(2));
      carts.push({ id: `${store}+memo@${memo}`, memo, renders, url: await urlOf(STOPWATCH), times: [] });
    }
  }
  const runs: Results[] = [];
  for (let seed = 1; seed <= TURNS; seed++) {
    const config = {
      stores: STORES,
      memo: [...MEMOS],
      scenarios: ["cart-mui"],
      sizes: [SIZE],
      maxTime: 1,
      seed,
    };
    runs.push(await measureStores(driver, config));
    await useAllCores(driver.browser);
    for (let page = 0; page < PAGES_A_TURN; page++)
      for (const { url, times } of carts) times.push(median((await press(driver.browser, url)).slice(1)));
  }
  const ourMs = (id: string): number =>
    geometricMean(runs.map((run) => rowOf(run, id).metrics["early-ms"]?.value ?? Number.NaN));
  return carts.flatMap(({ id, memo, renders, times }) => {
    const store = carts.find((cart) => cart.memo === memo) as (typeof carts)[number];
    const ours = rowOf(runs[0] as Results, id).metrics.renders?.value ?? Number.NaN;
    const real = geometricMean(times) / geometricMean(store.times);
    return [
      within(25, `${id}: renders`, ours, renders),
      ...(id === store.id
        ? []
        : [within(30, `${id}: the time over Zustand's`, ourMs(id) / ourMs(store.id), real)]),
    ];
  });
};
