// Journeys, on the app in ./app.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { summarize } from "../harness/core/results/summary.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { figuresOf, type RunOptions, run } from "../harness/index.ts";
import { journeyFinding } from "../harness/journey/report/steps.ts";
import type { Results } from "../harness/journey/results.ts";
import { type AppBuild, buildApp } from "./built-app.ts";
import { type Experiment, repeat, timed } from "./experiment.ts";

const built = (edit?: AppBuild["edit"]): Promise<string> => buildApp(makeTempFolder(), { edit });

async function clickThrough(ids: string[], folders: string[], options: RunOptions): Promise<Results> {
  const cwd = makeTempFolder();
  const steps = ids.map((id, index) => `step${index}: (page) => page.click("#${id}")`);
  writeFileSync(path.join(cwd, "trip.js"), `export default { steps: { ${steps} } };`);
  const apps = folders.map((folder, index) => `app${index}=${folder}`);
  return (await run({ cwd, journey: "trip.js", apps, ...options })).results;
}

export const sameApp: Experiment = async () => {
  const usual = await built();
  const steps = ["row1", "refresh", "tone", "banner", "row2", "fold", "row3"];
  const runs = await repeat(20, (seed) => clickThrough(steps, [usual, usual], { seed, maxTime: 12 }));
  const claims = runs.filter((results) => {
    const finding = journeyFinding(results, summarize(results));
    return finding.type !== "finding" || !finding.opening?.endsWith(`"app0". No step's time differs surely.`);
  });
  return [
    {
      target: "an app against itself, with eight steps: a difference is claimed in at most 2 of 20 runs",
      measured: `${claims.length} of 20`,
      isMet: claims.length <= 2,
    },
  ];
};

export const journeys: Experiment = async () => {
  const usual = await built();
  const CLICKS = ["row1", "refresh", "tone", "banner"];

  const slow = await built(['flags.get("wait")', "5"]);
  const times = figuresOf(await clickThrough(CLICKS, [usual, slow], { maxTime: 35, precision: 0.1 })).filter(
    ({ metric, operation }) => metric === "update-ms" && operation !== "load",
  );
  const planted =
    times.reduce((sum, { store, value = 0 }) => sum + (store === "app1" ? value : -value), 0) / CLICKS.length;

  const counting = async (ids: string[], folder: string): Promise<number> =>
    (await timed(() => clickThrough(ids, [folder], { countsOnly: true, timeout: 60 })))[1];
  const tenSteps = await counting([...CLICKS, "fold", "fold", "row0", "row2", "row3", "row4"], usual);
  // A row is two components.
  const withRows = async (rows: number): Promise<number> =>
    counting(["row1"], await built(['flags.get("rows")', String(rows)]));
  const [small, large] = [await withRows(2500), await withRows(25_000)];

  return [
    {
      target: "5 ms planted in each click: within 20%",
      measured: `${planted.toFixed(2)} ms`,
      isMet: Math.abs(planted - 5) <= 1,
    },
    { target: "ten steps: counted within 30 s", measured: `${tenSteps.toFixed(0)} s`, isMet: tenSteps <= 30 },
    {
      target: "50,000 components: counted in at most 12 times as long as 5,000",
      measured: `${small.toFixed(1)} s to ${large.toFixed(1)} s (${(large / small).toFixed(1)}×)`,
      isMet: large <= 12 * small,
    },
  ];
};
