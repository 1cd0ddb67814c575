import type { Command } from "commander";
import semver from "semver";
import { timeAgainstItself } from "../../bench/measure/self-test.ts";
import type { Results } from "../../bench/results.ts";
import type { BrowserOptions } from "../../core/browser/launch.ts";
import * as parse from "../../core/options/parse.ts";
import { describeMachine } from "../../core/results/differences.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { Driver } from "../../core/run/driver.ts";
import { marginPercent } from "../../core/stats/estimate.ts";
import { packageRoot, readManifest } from "../../core/support/paths.ts";
import { tableOf, text } from "../../report/document.ts";
import { formatEstimate, plural, roughly } from "../../report/format.ts";
import { failureBlocks } from "../../report/sections/failures.ts";
import { failIf, print, supervised } from "../console.ts";
import * as flags from "../flags.ts";

const NODES = readManifest(packageRoot).engines?.node ?? "*";
const COARSEST_STEP_US = 20;

export interface Check {
  what: string;
  isOk: boolean;
  found: string;
}

export function diagnose(
  { environment }: Pick<Results, "environment">,
  ratio: Estimate | undefined,
): Check[] {
  const { node, browser, timerStepUs = Number.NaN } = environment;
  const isNew = semver.satisfies(node, NODES);
  const isFine = timerStepUs <= COARSEST_STEP_US;
  const coversOne = (ratio?.low ?? 2) <= 1 && (ratio?.high ?? 0) >= 1;
  return [
    { what: "Node", isOk: isNew, found: isNew ? node : `${node}: install ${NODES}` },
    { what: "Browser", isOk: true, found: browser },
    {
      what: "Timer step",
      isOk: isFine,
      found: `${timerStepUs} µs${isFine ? "" : ": too coarse for fast updates. Try another browser with --browser"}`,
    },
    {
      what: "A store against itself",
      isOk: coversOne,
      found: `${formatEstimate(ratio)}${coversOne ? "" : ": this should include 1. Chance misses it in one run of 20, so run it again"}`,
    },
  ];
}

async function doctor({ maxTime, ...browser }: BrowserOptions & { maxTime: number }): Promise<void> {
  const { ratio, results } = await supervised(browser, (options) =>
    Driver.use(options, (driver) => timeAgainstItself(driver, { maxTime, precision: 0.1 })),
  );
  const checks = diagnose(results, ratio);
  const rows = checks.map(({ what, isOk, found }) => [what, isOk ? "ok" : "PROBLEM", found]);
  const margin = ratio && marginPercent(ratio);
  const rounds = plural(results.cells[0]?.rounds.filter(({ early }) => early).length ?? 0, "round");
  print([
    ...tableOf("doctor", describeMachine(results.environment), ["check", "result", "found"], [0, 1, 2], rows),
    ...failureBlocks(results),
    ...(margin
      ? [
          text(
            `In ${rounds} of new pages this machine reached ±${roughly(margin)}%, so it reliably resolves a difference of about ${roughly(margin * 1.5)}%. Four times as long halves that.`,
          ),
        ]
      : []),
  ]);
  failIf(checks.some(({ isOk }) => !isOk));
}

export function addDoctor(program: Command): void {
  flags
    .withBrowserFlags(program.command("doctor"))
    .description("check the set-up, and say what difference this machine can resolve")
    .option("--max-time <seconds>", "how long to time a store against itself", parse.seconds, 30)
    .action(doctor);
}
