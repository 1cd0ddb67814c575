import path from "node:path";
import type { Command } from "commander";
import { projectConfig, viteFolder } from "../../bench/build/project.ts";
import { claimCatalog } from "../../bench/experiments/claim-catalog.ts";
import { type ClaimOptions, testClaim } from "../../bench/experiments/claims.ts";
import { NoVerdict } from "../../bench/experiments/conclusion.ts";
import { checkConcurrency } from "../../bench/experiments/concurrent.ts";
import { checkHydration } from "../../bench/experiments/hydration.ts";
import { type Contender, resolveContenders } from "../../bench/plan/contenders.ts";
import { checkVersion, planStores } from "../../bench/plan/stores.ts";
import { claimBlocks, concurrentBlocks, hydrationBlocks } from "../../bench/report/sections/experiments.ts";
import type { Results } from "../../bench/results.ts";
import type { BrowserOptions } from "../../core/browser/launch.ts";
import { loadConfig } from "../../core/options/config-file.ts";
import * as parse from "../../core/options/parse.ts";
import { flagsFor } from "../../core/options/table.ts";
import { claimOutFolder } from "../../core/results/out-folder.ts";
import { hasFailures } from "../../core/results/summary.ts";
import { Driver } from "../../core/run/driver.ts";
import { emptyResults } from "../../core/run/provenance.ts";
import { UsageError } from "../../core/support/errors.ts";
import { installHooks } from "../../run.ts";
import { writeReports, writeResults } from "../../write.ts";
import { failIf, print, shownPath, supervised, tell } from "../console.ts";
import * as flags from "../flags.ts";

type CommonFlags = BrowserOptions & { out?: string; react?: string[] };

/** Runs one experiment for each item, and stores the findings after each. */
async function conduct<Item>(
  chosen: CommonFlags,
  command: string[],
  prepare: (driver: Driver) => Promise<readonly Item[]>,
  label: (item: Item) => string,
  experiment: (driver: Driver, item: Item, results: Results) => Promise<void>,
): Promise<Results> {
  const out = claimOutFolder(chosen.out, process.cwd());
  try {
    const results = await supervised(chosen, (options) =>
      // An experiment's own steps are too small to announce.
      Driver.use({ ...options, onProgress: undefined }, async (driver) => {
        const start = performance.now();
        const results: Results = await emptyResults(
          "scenarios",
          driver.browserVersion,
          process.cwd(),
          command,
        );
        const items = await prepare(driver);
        try {
          for (const [index, item] of items.entries()) {
            options.onProgress?.({
              label: label(item),
              secondsLeft: index > 0 ? (results.seconds / index) * (items.length - index) : undefined,
            });
            await experiment(driver, item, results);
            results.seconds = Math.round((performance.now() - start) / 1000);
            results.incidents.push(...driver.incidents.splice(0));
            results.partial = index < items.length - 1;
            writeResults(out, results);
          }
        } catch (error) {
          if (!options.signal?.aborted) throw error;
          writeResults(out, results);
        }
        return results;
      }),
    );
    await writeReports(out, results);
    print([...concurrentBlocks(results), ...hydrationBlocks(results), ...claimBlocks(results)]);
    tell(`\nReport: ${shownPath(path.join(out.path, "report.html"))}`);
    return results;
  } finally {
    out.release();
  }
}

/** Those that check one store after another. */
const CHECKS = {
  concurrent: {
    description: "check each store for tearing, interruption and branching",
    async add(driver: Driver, contender: Contender, results: Results): Promise<void> {
      results.concurrent = [...(results.concurrent ?? []), ...(await checkConcurrency(driver, contender))];
    },
  },
  hydration: {
    description: "render each store on a server, and check what hydrating it keeps",
    async add(driver: Driver, contender: Contender, results: Results): Promise<void> {
      results.hydration = [...(results.hydration ?? []), await checkHydration(driver, contender)];
    },
  },
};

async function checkStores(
  name: keyof typeof CHECKS,
  chosen: CommonFlags & { store?: string[]; compiler?: boolean },
): Promise<void> {
  const { compiler = false } = chosen;
  const cwd = process.cwd();
  const stores = planStores(chosen.store, cwd);
  const react = (chosen.react ?? []).map((version) => checkVersion("React", version));
  const own = stores.find(({ group }) => group === "custom");
  const vite = await projectConfig(own && viteFolder(own.file, cwd), (await loadConfig(undefined, cwd)).vite);
  const results = await conduct(
    chosen,
    [name, ...flagsFor({ stores: stores.map(({ spec }) => spec), react: chosen.react, compiler })],
    (driver) =>
      resolveContenders({ stores, settings: { react, compiler }, cwd, vite }, installHooks(driver.options)),
    ({ id }) => `Checking ${id}`,
    CHECKS[name].add,
  );
  failIf(hasFailures(results));
}

async function claims(chosen: CommonFlags & ClaimOptions & { claim?: string[] }): Promise<void> {
  const { react, precision, maxTime } = chosen;
  if (react && react.length > 1) throw new UsageError("Claims are tested on one React at a time.");
  for (const version of react ?? []) checkVersion("React", version);
  const unknown = chosen.claim?.find((typed) => !claimCatalog.some(({ number }) => number === Number(typed)));
  if (unknown)
    throw new UsageError(`There is no claim "${unknown}". They are numbered 1 to ${claimCatalog.length}.`);
  const selected = claimCatalog.filter(({ number }) => chosen.claim?.map(Number).includes(number) ?? true);

  const unjudged: string[] = [];
  await conduct(
    chosen,
    [
      "claims",
      ...(chosen.claim ? ["--claim", chosen.claim.join()] : []),
      ...flagsFor({ react, precision, maxTime }),
    ],
    async () => selected,
    ({ number }) => `Testing claim ${number}`,
    async (driver, claim, results) => {
      try {
        results.claims = [
          ...(results.claims ?? []),
          await testClaim(driver, claim, { react, precision, maxTime }),
        ];
      } catch (error) {
        if (!(error instanceof NoVerdict)) throw error;
        const message = `Claim ${claim.number} has no verdict: ${error.message}`;
        unjudged.push(message);
        driver.incidents.push({ at: new Date().toISOString(), message });
      }
    },
  );
  for (const message of unjudged) tell(message);
  failIf(unjudged.length > 0);
}

export function addExperiments(program: Command): void {
  for (const name of Object.keys(CHECKS) as (keyof typeof CHECKS)[]) {
    flags
      .withBrowserFlags(flags.withFlags(program.command(name), ["stores", "react", "compiler"]))
      .description(CHECKS[name].description)
      .option(...flags.OUT_FLAG)
      .action((chosen) => checkStores(name, chosen));
  }

  flags
    .withBrowserFlags(program.command("claims"))
    .description("test common claims about Context by experiment")
    .option("--claim <list>", "only these numbers", parse.list)
    .option("--react <version>", "a React version, such as 18", parse.list)
    .option("--precision <percent>", "stop when an interval is this narrow (default: 5)", parse.percent)
    .option("--max-time <seconds>", "time for each timed figure (default: 15)", parse.seconds)
    .option(...flags.OUT_FLAG)
    .action(claims);
}
