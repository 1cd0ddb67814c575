// Does a journey promise what a real move gives? An ordinary Material UI cart is written with Context and with Zustand.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { summarize } from "../harness/core/results/summary.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { run } from "../harness/index.ts";
import { savingsOf } from "../harness/journey/report/savings.ts";
import { roughly } from "../harness/report/format.ts";
import { type Experiment, percentOff } from "./experiment.ts";
import { buildCart } from "./new-page.ts";

export const whatIf: Experiment = async () => {
  const cwd = makeTempFolder();
  const apps: string[] = [];
  for (const store of ["context-split", "zustand"]) {
    const folder = makeTempFolder();
    writeFileSync(path.join(folder, "main.js"), (await buildCart("mui", store, 100)).code);
    writeFileSync(
      path.join(folder, "index.html"),
      '<!doctype html><meta charset="utf-8"><style id="style"></style><div id="app"></div><script src="/main.js"></script>',
    );
    apps.push(`${store}=${folder}`);
  }
  writeFileSync(
    path.join(cwd, "trip.js"),
    'export default { steps: { add: (page) => page.click(".more") } };',
  );
  const { results } = await run({ cwd, journey: "trip.js", apps, maxTime: 30 });
  const {
    renders = Number.NaN,
    before,
    saved,
  } = savingsOf(results).find(({ store }) => store === "context-split") ?? {};
  const [today, moved] = ["context-split", "zustand"].map(
    (id) => summarize(results)[1]?.rows.find(({ store }) => store.id === id)?.metrics,
  );
  const realRenders = moved?.renders?.value ?? Number.NaN;
  const [ms, realMs] = [
    Number(saved?.value),
    Number(today?.["frame-ms"]?.value) - Number(moved?.["frame-ms"]?.value),
  ];
  return [
    {
      target: "the renders left: within 5% of a real move to Zustand",
      measured: `${renders} against ${realRenders}, of ${before}`,
      isMet: Math.abs(percentOff(renders, realRenders)) <= 5,
    },
    {
      target: "the time saved: within 40% of the real one",
      measured: `${roughly(ms)} ms against ${roughly(realMs)}`,
      isMet: Math.abs(percentOff(ms, realMs)) <= 40,
    },
  ];
};
