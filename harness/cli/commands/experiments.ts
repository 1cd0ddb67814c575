import path from "node:path";
import type { Command } from "commander";
import type { BrowserOptions } from "../../browser/launch.ts";
import { projectConfig, viteFolder } from "../../build/project.ts";
import { claimCatalog } from "../../experiments/claim-catalog.ts";
import { type ClaimOptions, testClaim } from "../../experiments/claims.ts";
import { NoVerdict } from "../../experiments/conclusion.ts";
import { checkConcurrency } from "../../experiments/concurrent.ts";
import { Lab } from "../../measure/lab.ts";
import { emptyResults } from "../../measure/provenance.ts";
import * as parse from "../../options/parse.ts";
import { flagsFor } from "../../options/table.ts";
import { loadConfig } from "../../plan/config-file.ts";
import { resolveContenders } from "../../plan/contenders.ts";
import { checkVersion, planStores } from "../../plan/stores.ts";
import { claimBlocks, concurrentBlocks } from "../../report/sections/experiments.ts";
import { claimOutFolder } from "../../results/out-folder.ts";
import type { Results } from "../../results/schema.ts";
import { hasFailures } from "../../results/summary.ts";
import { installHooks } from "../../run.ts";
import { writeReports, writeResults } from "../../runs/write.ts";
import { UsageError } from "../../support/errors.ts";
import { failIf, print, shownPath, supervised, tell } from "../console.ts";
import * as flags from "../flags.ts";

type CommonFlags = BrowserOptions & { out?: string; react?: string[] };

/** Runs one experiment for each item, and stores the findings after each. */
async function conduct<Item>(
  chosen: CommonFlags,
  command: string[],
  prepare: (lab: Lab) => Promise<readonly Item[]>,
  label: (item: Item) => string,
  experiment: (lab: Lab, item: Item, results: Results) => Promise<void>,
): Promise<Results> {
  const out = claimOutFolder(chosen.out, process.cwd());
  try {
    const results = await supervised(chosen, (options) =>
      // An experiment's own steps are too small to announce.
      Lab.use({ ...options, onProgress: undefined }, async (lab) => {
        const start = performance.now();
        const results = await emptyResults(lab.browserVersion, process.cwd(), command);
        const items = await prepare(lab);
        try {
          for (const [index, item] of items.entries()) {
            options.onProgress?.({
              label: label(item),
              secondsLeft: index > 0 ? (results.seconds / index) * (items.length - index) : undefined,
            });
            await experiment(lab, item, results);
            results.seconds = Math.round((performance.now() - start) / 1000);
            results.incidents.push(...lab.incidents.splice(0));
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
    print([...concurrentBlocks(results), ...claimBlocks(results)]);
    tell(`\nReport: ${shownPath(path.join(out.path, "report.html"))}`);
    return results;
  } finally {
    out.release();
  }
}

async function concurrent(chosen: CommonFlags & { store?: string[]; compiler?: boolean }): Promise<void> {
  const { compiler = false } = chosen;
  const cwd = process.cwd();
  const stores = planStores(chosen.store, cwd);
  const react = (chosen.react ?? []).map((version) => checkVersion("React", version));
  const own = stores.find(({ group }) => group === "custom");
  const vite = await projectConfig(own && viteFolder(own.file, cwd), (await loadConfig(undefined, cwd)).vite);
  const results = await conduct(
    chosen,
    ["concurrent", ...flagsFor({ stores: stores.map(({ spec }) => spec), react: chosen.react, compiler })],
    (lab) =>
      resolveContenders({ stores, settings: { react, compiler }, cwd, vite }, installHooks(lab.options)),
    ({ id }) => `Checking ${id}`,
    async (lab, contender, results) => {
      results.concurrent = [...(results.concurrent ?? []), ...(await checkConcurrency(lab, contender))];
    },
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
    async (lab, claim, results) => {
      try {
        results.claims = [
          ...(results.claims ?? []),
          await testClaim(lab, claim, { react, precision, maxTime }),
        ];
      } catch (error) {
        if (!(error instanceof NoVerdict)) throw error;
        const message = `Claim ${claim.number} has no verdict: ${error.message}`;
        unjudged.push(message);
        lab.incidents.push({ at: new Date().toISOString(), message });
      }
    },
  );
  for (const message of unjudged) tell(message);
  failIf(unjudged.length > 0);
}

export function addExperiments(program: Command): void {
  flags
    .withBrowserFlags(flags.withFlags(program.command("concurrent"), ["stores", "react", "compiler"]))
    .description("check each store for tearing, interruption and branching")
    .option(...flags.OUT_FLAG)
    .action(concurrent);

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
