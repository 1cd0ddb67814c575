// `npm run calibrate [-- NAME...]`: measures the harness against known answers. Run nothing else meanwhile.

import { EXIT, failIf, print, supervised, tell } from "../harness/cli/console.ts";
import { Driver } from "../harness/core/run/driver.ts";
import { messageOf } from "../harness/core/support/errors.ts";
import { matchName } from "../harness/core/support/names.ts";
import { tableOf } from "../harness/report/document.ts";
import { advisor, alternating, company, leak, planted, precision, self, slowdown, wait } from "./accuracy.ts";
import { components, split } from "./components.ts";
import { defaultRun } from "./default-run.ts";
import type { Experiment } from "./experiment.ts";
import { commits, unchanged, unchangedTime } from "./gates.ts";
import { journeys, sameApp } from "./journeys.ts";
import { memoization } from "./memoization.ts";
import { quick, throttle, warmUp } from "./modes.ts";
import { newPage } from "./new-page.ts";
import { against, growth, history } from "./tools.ts";
import { trace } from "./trace.ts";
import { whatIf } from "./what-if.ts";

const experiments: Record<string, Experiment> = {
  precision,
  self,
  planted,
  company,
  wait,
  slowdown,
  alternating,
  "new-page": newPage,
  memo: memoization,
  leak,
  trace,
  growth,
  advisor,
  unchanged,
  "unchanged-time": unchangedTime,
  commits,
  against,
  history,
  default: defaultRun,
  quick,
  "warm-up": warmUp,
  throttle,
  components,
  split,
  journeys,
  "same-app": sameApp,
  "what-if": whatIf,
};

try {
  const all = Object.keys(experiments);
  const chosen = process.argv.slice(2).map((name) => matchName("experiment", name, all));
  for (const name of chosen.length > 0 ? chosen : all) {
    const outcomes = await supervised({}, (options) => {
      options.onProgress?.({ label: `Calibrating: ${name}` });
      return Driver.use({ ...options, onProgress: undefined }, experiments[name] as Experiment);
    });
    const rows = outcomes.map(({ target, measured, isMet }) => [target, measured, isMet ? "met" : "MISSED"]);
    print(tableOf(name, name, ["target", "measured", "result"], [0, 1, 2], rows));
    failIf(outcomes.some(({ isMet }) => !isMet));
  }
} catch (error) {
  tell(messageOf(error));
  process.exitCode ??= EXIT.usage;
}
