// Are first-ms and early-ms what a person meets? An ordinary cart is pressed with a real mouse, at a person's pace.

import { setTimeout as delay } from "node:timers/promises";
import type { Browser } from "puppeteer-core";
import { geometricMean, median } from "simple-statistics";
import type { Plugin } from "vite";
import { countRenders } from "../harness/bench/build/count-renders.ts";
import { babel } from "../harness/bench/build/store-plugins.ts";
import { useAllCores } from "../harness/bench/measure/affinity.ts";
import type { Results } from "../harness/bench/results.ts";
import { serveBundles } from "../harness/core/browser/server.ts";
import { type Bundle, bundle, quoted } from "../harness/core/build/bundle.ts";
import type { Memo } from "../harness/core/memo.ts";
import type { Driver } from "../harness/core/run/driver.ts";
import { inPackage } from "../harness/core/support/paths.ts";
import { type Experiment, measureStores, type Outcome, percentOff, rowOf, signed } from "./experiment.ts";

export const STORES = ["zustand", "context-props", "context-split"];
const SCREENS = [
  { scenario: "cart", kit: "plain", size: 1000 },
  { scenario: "cart-mui", kit: "mui", size: 100 },
];
/** The two sides take turns, since the machine's speed drifts. A turn is three pages of each store. */
const TURNS = 4;
const PAGES_A_TURN = 3;
const PRESSES = 10;
const HELD_MS = 80;
const APART_MS = 250;

/**
 * From each click to the end of the next frame's work, less the wait for that frame. React has rendered by the time that
 * a click has bubbled. Layout is forced then, or Chrome would do it during the wait, to find what lies under the mouse.
 */
export const STOPWATCH = `
window.times = [];
let clicked;
addEventListener("click", () => (clicked = performance.now()), true);
addEventListener("click", () => {
  document.body.offsetHeight;
  const handling = performance.now() - clicked;
  requestAnimationFrame(() => {
    const start = performance.now();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => times.push(handling + performance.now() - start);
    port2.postMessage(0);
  });
});`;

/** As a project's build would run it: over every file of the app, with its defaults. */
const compiler: Plugin = {
  name: "compiler",
  enforce: "pre",
  transform: {
    filter: { id: /\/(calibration\/app|scenarios\/kits)\// },
    handler: (code, file) => babel(code, file, ["babel-plugin-react-compiler"]),
  },
};

/** `before` is a script that runs first. */
export const buildCart = (
  kit: string,
  store: string,
  size: number,
  { before = "", memo = "hand" as Memo, isCounted = false } = {},
): Promise<Bundle> =>
  bundle({
    modules: {
      "virtual:entry": `import ${quoted(inPackage("calibration/app/cart.jsx"))};`,
      "virtual:cart": `export { default as kit } from ${quoted(inPackage(`scenarios/kits/${kit}.tsx`))};
        export const [store, size, hasMemo] = ${JSON.stringify([store, size, memo === "hand"])}; ${before}`,
    },
    plugins: [memo === "compiler" && compiler, isCounted && countRenders()],
  });

/** The milliseconds of each press on a new page, in a process of its own. */
export async function press(browser: Browser, url: string): Promise<number[]> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.goto(new URL("index.html", url).href);
  await page.waitForSelector(".more");
  const places = await page.$$eval(".more", (buttons) =>
    buttons.slice(0, 5).map((button) => {
      const { x, y, width, height } = button.getBoundingClientRect();
      return [x + width / 2, y + height / 2] as const;
    }),
  );
  await delay(4 * APART_MS);
  for (let count = 0; count < PRESSES; count++) {
    await page.mouse.click(...(places[count % places.length] as [number, number]), { delay: HELD_MS });
    await delay(APART_MS);
  }
  const times = (await page.evaluate("times")) as number[];
  await context.close();
  if (times.length !== PRESSES) throw new Error(`The cart answered ${times.length} of ${PRESSES} presses.`);
  return times;
}

async function compareOn(
  driver: Driver,
  { scenario, kit, size }: (typeof SCREENS)[number],
): Promise<Outcome[]> {
  const runs: Results[] = [];
  const server = await serveBundles();
  const carts: { store: string; url: string; pages: number[][] }[] = [];
  try {
    for (const store of STORES)
      carts.push({
        store,
        url: server.urlOf(await buildCart(kit, store, size, { before: STOPWATCH })),
        pages: [],
      });
    for (let seed = 1; seed <= TURNS; seed++) {
      runs.push(
        await measureStores(driver, {
          stores: STORES,
          scenarios: [scenario],
          sizes: [size],
          maxTime: 1,
          seed,
        }),
      );
      await useAllCores(driver.browser);
      for (let page = 0; page < PAGES_A_TURN; page++)
        for (const { url, pages } of carts) pages.push(await press(driver.browser, url));
    }
  } finally {
    server.close();
  }
  return carts.flatMap(({ store, pages }) =>
    (
      [
        ["early-ms", 30, pages.map((times) => median(times.slice(1)))],
        ["first-ms", 40, pages.map(([first]) => first as number)],
      ] as const
    ).map(([metric, percent, times]) => {
      const ours = geometricMean(runs.map((run) => rowOf(run, store).metrics[metric]?.value ?? Number.NaN));
      const real = geometricMean(times);
      return {
        target: `${scenario} ${store}: ${metric} within ${percent}% of a real mouse's`,
        measured: `${ours.toFixed(1)} against ${real.toFixed(1)} (${signed(percentOff(ours, real))})`,
        isMet: Math.abs(percentOff(ours, real)) <= percent,
      };
    }),
  );
}

export const newPage: Experiment = async (driver) => {
  const outcomes: Outcome[] = [];
  for (const screen of SCREENS) outcomes.push(...(await compareOn(driver, screen)));
  return outcomes;
};
