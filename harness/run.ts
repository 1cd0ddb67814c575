import path from "node:path";
import { findCommit } from "./base/checkout.ts";
import type { InstallHooks } from "./build/install.ts";
import type { Kind, Measurement } from "./kind/kind.ts";
import { Lab, type LabOptions } from "./measure/lab.ts";
import { checkConfig } from "./options/config.ts";
import { ALL_OPTIONS, type Options } from "./options/table.ts";
import { codeChanges, machineChanges } from "./results/differences.ts";
import { claimOutFolder, REPORTS } from "./results/out-folder.ts";
import type { Results } from "./results/schema.ts";
import { kindOf, kindOfRequest } from "./runs/kind-of.ts";
import { readResults } from "./runs/read.ts";
import { writeReports, writeResults } from "./runs/write.ts";
import { UsageError } from "./support/errors.ts";

export interface RunOptions extends Options, LabOptions {
  /** The folder to write to. By default, a new one under reports/. */
  out?: string;
  /** The project's folder, which files and `out` are relative to. */
  cwd?: string;
}

export interface Run {
  /** `partial` is set if the signal stopped the run. */
  results: Results;
  folder: string;
  /** How the request was read, where that may surprise. */
  notes: string[];
}

export function installHooks({ signal, onProgress }: LabOptions): InstallHooks {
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

    const results = await Lab.use({ ...options, ...measurement.browser }, async (lab) => {
      const fresh = await describe(lab);
      const results = earlier ? continuing(kind, earlier, fresh) : fresh;
      const save = (): void => {
        results.incidents.push(...lab.incidents.splice(0));
        results.seconds = Math.round(secondsBefore + (performance.now() - start) / 1000);
        writeResults(out, results);
      };
      save();
      // If this process is killed, an older report must not be left beside the newer results.
      out.clear(...REPORTS, ...(earlier ? [] : ["profiles", "failures"]));
      try {
        await measure({ lab, results, save, writeFile: out.write });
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
  options: LabOptions & Pick<Options, "apps">,
  cwd = process.cwd(),
): Promise<Run> {
  const earlier = readResults(path.resolve(cwd, folder, "results.json"));
  if (!earlier.settings || earlier.commands.length > 1)
    throw new UsageError(`${folder} is not the folder of one run, so it cannot be resumed.`);
  if (!earlier.partial) return { results: earlier, folder: path.resolve(cwd, folder), notes: [] };
  const request = await kindOf(earlier).requestFor(earlier.settings, cwd, options);
  return execute(request, { ...options, out: folder, cwd }, earlier);
}
