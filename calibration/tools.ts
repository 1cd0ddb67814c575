// The harness's own cost, and its CI tools.

import { statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { sum } from "simple-statistics";
import { WARM_UP } from "../harness/bench/measure/schedule.ts";
import { SELF_TEST } from "../harness/bench/measure/self-test.ts";
import { openPage } from "../harness/bench/measure/store-pages.ts";
import type { Contender } from "../harness/bench/plan/contenders.ts";
import { compareWithin } from "../harness/ci/gate/compare.ts";
import { addEntry, entryOf } from "../harness/ci/history/entries.ts";
import { launchBrowser } from "../harness/core/browser/launch.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { inPackage } from "../harness/core/support/paths.ts";
import { runProgram } from "../harness/core/support/subprocess.ts";
import { readResults, run } from "../harness/index.ts";
import { formatEstimate } from "../harness/report/format.ts";
import { type Experiment, type Outcome, planFor, repeat, timed, VARIANTS } from "./experiment.ts";

const CLI = inPackage("bin/statebench.js");

export const growth: Experiment = async (driver) => {
  async function costsAt(size: number): Promise<Record<string, number>> {
    const cwd = makeTempFolder();
    const probe = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
    const args = [
      "--import",
      probe,
      CLI,
      ..."run --store floor --scenario cart --counts-only --size".split(" "),
      String(size),
    ];
    const [{ stdout }, seconds] = await timed(() => runProgram(process.execPath, args, { cwd }));

    const { plan, contenders } = await planFor({ stores: ["floor"] });
    const tab = await openPage(driver, {
      contender: contenders[0] as Contender,
      scenarios: plan.scenarios,
      kind: "timed",
      timeoutSeconds: 120,
    });
    await tab.call("open", { scenario: "cart", size, seed: 1 });
    await tab.send("HeapProfiler.collectGarbage");
    const { usedSize } = await tab.send("Runtime.getHeapUsage");
    await tab.call("mount");
    await tab.call("select", "update-quantity");
    await tab.call("warmUp", WARM_UP);
    const [samples, stepSeconds] = await timed(() =>
      tab.call("slice", { leadIn: false, samples: 500, stepsEach: 1 }),
    );
    const [, checkSeconds] = await timed(() => repeat(20, () => tab.call("check", "the calibration")));
    await tab.close();
    return {
      "seconds for a counting run": seconds,
      "peak MB in Node": Number(stdout.split("\n").at(-1)) / 1024,
      "MB in the page before the mount": usedSize / 1e6,
      "ms around each timed step": (stepSeconds * 1000 - sum(samples) / 1000) / 500,
      "ms for a screen check": (checkSeconds * 1000) / 20,
    };
  }
  const [small, large] = [await costsAt(1000), await costsAt(10_000)];
  return Object.entries(small).map(([name, before]) => {
    const after = large[name] as number;
    // One pass over the DOM, which fits the processor's caches at the small size and not at the large one.
    const most = name.includes("screen check") ? 20 : 10;
    return {
      target: `${name}, size 1,000 to 10,000: at most ${most}×`,
      measured: `${before.toPrecision(3)} to ${after.toPrecision(3)} (${(after / before).toFixed(1)}×)`,
      isMet: after <= before * most,
    };
  });
};

export const against: Experiment = async () => {
  const cwd = makeTempFolder();
  const plant = (share: string): void =>
    writeFileSync(
      path.join(cwd, "store.ts"),
      `import { slowerBy } from ${JSON.stringify(VARIANTS)};\nexport default slowerBy(${share});\n`,
    );
  plant("0.001");
  for (const args of [
    "init",
    "add .",
    "-c user.name=calibration -c user.email=calibration@example.com commit -m base",
  ]) {
    await runProgram("git", args.split(" "), { cwd });
  }
  const outcomes: Outcome[] = [];
  for (const isSlower of [false, true]) {
    if (isSlower) plant("0.151");
    const { passed, times, counts } = compareWithin(
      (await run({ ...SELF_TEST, stores: ["./store.ts"], against: "HEAD", cwd })).results,
    );
    outcomes.push({
      target: isSlower
        ? "--against with a planted 15% slowdown: fails on time"
        : "--against an unchanged commit: passes",
      measured: `${passed ? "passed" : "failed"}, ratio ${formatEstimate(times[0]?.ratio)}, ${counts.filter(({ metric }) => metric !== "bundle-bytes").length} counts changed`,
      isMet: isSlower ? times[0]?.regression === true : passed,
    });
  }
  return outcomes;
};

export const history: Experiment = async () => {
  const cwd = makeTempFolder();
  const entry = entryOf(readResults(inPackage("tests/fixtures/formats/default-run-method-6.json")));
  for (let index = 0; index < 2000; index++) {
    addEntry(path.join(cwd, "statebench-history"), {
      ...entry,
      id: `run${index}`,
      startedAt: new Date(index * 1e7).toISOString(),
    });
  }
  const [{ ok }, seconds] = await timed(() =>
    runProgram(process.execPath, [CLI, "history", "chart"], { cwd }),
  );
  const file = path.join(cwd, "statebench-history/index.html");
  const megabytes = statSync(file).size / 1e6;

  const { browser, close } = await launchBrowser();
  const page = await browser.newPage();
  const [, opening] = await timed(() =>
    page.goto(pathToFileURL(file).href).then(() => page.waitForSelector("#renders svg")),
  );
  await close();
  return [
    {
      target: `2,000 runs of ${entry.cells.length} cells: a page under 10 MB in 15 s`,
      measured: `${megabytes.toFixed(1)} MB in ${seconds.toFixed(1)} s`,
      isMet: ok && seconds <= 15 && megabytes < 10,
    },
    { target: "that page opens within 3 s", measured: `${opening.toFixed(1)} s`, isMet: opening <= 3 },
  ];
};
