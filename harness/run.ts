import path from "node:path";
import { findCommit } from "./core/base/checkout.ts";
import type { InstallHooks } from "./core/build/install.ts";
import { checkConfig } from "./core/options/config.ts";
import { ALL_OPTIONS, type Options } from "./core/options/table.ts";
import { codeChanges, machineChanges } from "./core/results/differences.ts";
import { claimOutFolder, REPORTS } from "./core/results/out-folder.ts";
import { readResults } from "./core/results/read.ts";
import type { Results, ResultsOf } from "./core/results/schema.ts";
import { Driver, type DriverOptions } from "./core/run/driver.ts";
import type { Kind, Measurement } from "./core/run/kind.ts";
import { UsageError } from "./core/support/errors.ts";
import { kindOf, kindOfRequest } from "./kinds.ts";
import { writeReports, writeResults } from "./write.ts";

export interface RunOptions extends Options, DriverOptions {
  /** The folder to write to. By default, a new one under reports/. */
  out?: string;
  /** The project's folder, which files and `out` are relative to. */
  cwd?: string;
}

export interface Run<Measured extends Results = Results> {
  /** `partial` is set if the signal stopped the run. */
  results: Measured;
  folder: string;
  /** How the request was read, where that may surprise. */
  notes: string[];
}

export function installHooks({ signal, onProgress }: DriverOptions): InstallHooks {
  return { signal, onInstall: (what) => onProgress?.({ label: `Installing ${what}` }) };
}

function continuing(kind: Kind, earlier: Results, now: Results): Results {
  const changes = [
    ...codeChanges(earlier, now),
    ...kind.changesSince(earlier, now),
    ...machineChanges(earlier, now),
  ];
  if (changes.length > 0) {
    throw new UsageError(
      `Cannot resume, because the rest would not be comparable. Changed since: ${changes.join("; ")}.`,
    );
  }
  return earlier;
}

async function execute(request: Options, options: RunOptions, earlier?: Results): Promise<Run> {
  const { cwd = process.cwd(), browser, sandbox } = options;
  const kind = kindOfRequest(request);
  const prepare = await kind.plan(request, cwd, { browser, sandbox });
  const against = earlier?.against?.commit ?? request.against;
  const base = against === undefined ? undefined : await findCommit(against, cwd);
  const out = claimOutFolder(options.out, cwd);
  const start = performance.now();
  const secondsBefore = earlier?.seconds ?? 0;
  let measurement: Measurement | undefined;
  try {
    measurement = await prepare(base, installHooks(options));
    const { describe, measure, notes } = measurement;

    const results = await Driver.use({ ...options, ...measurement.browser }, async (driver) => {
      const fresh = await describe(driver);
      const results = earlier ? continuing(kind, earlier, fresh) : fresh;
      const save = (): void => {
        results.incidents.push(...driver.incidents.splice(0));
        results.seconds = Math.round(secondsBefore + (performance.now() - start) / 1000);
        writeResults(out, results);
      };
      save();
      // If this process is killed, an older report must not be left beside the newer results.
      out.clear(...REPORTS, ...(earlier ? [] : ["profiles", "failures"]));
      try {
        await measure({ driver, results, save, writeFile: out.write });
      } catch (error) {
        if (!options.signal?.aborted) throw error;
      } finally {
        save();
      }
      return results;
    });
    options.onProgress?.({ label: "Writing the report" });
    await writeReports(out, results);
    return { results, folder: out.path, notes };
  } finally {
    await measurement?.end();
    out.release();
  }
}

/** Measures, and writes the results and reports. A store that fails is in the results, and is not thrown. */
export function run(
  options?: RunOptions & { journey?: undefined; apps?: undefined },
): Promise<Run<ResultsOf<"scenarios">>>;
export function run(
  options: RunOptions & ({ journey: string } | { apps: string[] }),
): Promise<Run<ResultsOf<"journey">>>;
export function run(options: RunOptions): Promise<Run>;
export async function run(options: RunOptions = {}): Promise<Run> {
  const { out, cwd, browser, sandbox, signal, onProgress, onFirstCounts, onCounted, onFindings, ...request } =
    options;
  const notInConfig = ALL_OPTIONS.flatMap(([key, { isNotInConfig }]) =>
    isNotInConfig ? [[key, undefined]] : [],
  );
  checkConfig({ ...request, ...Object.fromEntries(notInConfig) }, "Options");
  return execute(request, options);
}

/** Finishes an interrupted run, with the settings that it had. */
export async function resume(
  folder: string,
  options: DriverOptions & Pick<Options, "apps">,
  cwd = process.cwd(),
): Promise<Run> {
  const earlier = readResults(path.resolve(cwd, folder, "results.json"));
  if (!earlier.settings || earlier.commands.length > 1)
    throw new UsageError(`${folder} is not the folder of one run, so it cannot be resumed.`);
  if (!earlier.partial) return { results: earlier, folder: path.resolve(cwd, folder), notes: [] };
  const request = await kindOf(earlier).requestFor(earlier.settings, cwd, options);
  return execute(request, { ...options, out: folder, cwd }, earlier);
}
