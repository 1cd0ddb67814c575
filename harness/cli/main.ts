import { Command, CommanderError } from "commander";
import { hasCode, UsageError } from "../core/support/errors.ts";
import { packageRoot, readManifest } from "../core/support/paths.ts";
import { addAdvise } from "./commands/advise.ts";
import { addCheck } from "./commands/check.ts";
import { addCi } from "./commands/ci.ts";
import { addCompare } from "./commands/compare.ts";
import { addDoctor } from "./commands/doctor.ts";
import { addExperiments } from "./commands/experiments.ts";
import { addHistory } from "./commands/history.ts";
import { addInit } from "./commands/init.ts";
import { addList } from "./commands/list.ts";
import { addReport } from "./commands/report.ts";
import { addRun } from "./commands/run.ts";
import { EXIT, Interrupted, tell } from "./console.ts";

/** Runs a command line, and sets the process's exit code. */
export async function main(args: readonly string[]): Promise<void> {
  const program = new Command("statebench")
    .description("Measures what React Context and external stores cost, in a real browser.")
    .version(readManifest(packageRoot).version)
    .exitOverride();
  for (const add of [
    addRun,
    addList,
    addReport,
    addAdvise,
    addCompare,
    addCi,
    addHistory,
    addExperiments,
    addDoctor,
    addInit,
    addCheck,
  ])
    add(program);

  // A reader that stops early, as `head` does, is no error.
  process.stdout.on("error", (error) => {
    if (hasCode(error, "EPIPE")) return;
    tell(`error: Cannot write the output: ${error.message}`);
    process.exitCode = EXIT.usage;
  });
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    } else if (error instanceof Interrupted) {
      tell(error.message);
    } else {
      // Never 1, which a CI job would read as a regression.
      tell(
        error instanceof UsageError
          ? `error: ${error.message}`
          : `statebench failed: ${(error as Error)?.stack ?? error}`,
      );
      process.exitCode ??= EXIT.usage;
    }
  }
}
