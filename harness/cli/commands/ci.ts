import path from "node:path";
import type { Command } from "commander";
import { compareWithin, type Excuses } from "../../ci/gate/compare.ts";
import { type Remedy, verdictReport } from "../../ci/gate/verdict-report.ts";
import { labelsOf } from "../../ci/github/api.ts";
import { baseCommitOf, LABELS, type Proposal, readEvent } from "../../ci/github/event.ts";
import { addToBranch } from "../../ci/github/history-branch.ts";
import { ownWordsOf, publish, withoutOutput, writeSummary } from "../../ci/github/publish.ts";
import { changeBlocks } from "../../ci/history/changes.ts";
import { entryOf } from "../../ci/history/entries.ts";
import { refuseForeign, writeAtomically } from "../../core/results/out-folder.ts";
import { UsageError } from "../../core/support/errors.ts";
import { kindOfRequest } from "../../kinds.ts";
import { type Block, type Report, text } from "../../report/document.ts";
import type { Run, RunOptions } from "../../run.ts";
import { Interrupted, print, tell } from "../console.ts";
import { RUN_FLAGS, underKeys } from "../flags.ts";
import { mergeInto } from "./report.ts";
import { type RunFlags, show, start, withRunFlags } from "./run.ts";

interface Flags extends RunFlags {
  gateTime?: boolean;
  branch: string;
  page?: string;
}

type Measure = (adjust: (options: RunOptions) => RunOptions, excuses?: Excuses) => Promise<Run>;

const ROWS_IN_SUMMARY = 10;

async function gate(
  proposal: Proposal,
  measure: Measure,
  flags: Flags,
  env: NodeJS.ProcessEnv,
): Promise<void> {
  const { accept, allowMissing, out, ...selection } = flags;
  async function say(report: Report): Promise<void> {
    const job = [selection, path.relative(env.GITHUB_WORKSPACE ?? ".", ".")];
    const failure = await publish(report, proposal.pullRequest, job, env);
    if (failure) tell(`No comment was left (${failure}). The job's summary has the verdict.`);
  }
  const byLabel: Remedy = (flag) => `add the label ${LABELS[flag]} to the pull request`;
  const labels = proposal.queued === undefined ? proposal.labels : await labelsOf(proposal.queued, env);
  const excuses: Excuses = {
    allowMissing: allowMissing || labels.includes(LABELS["allow-missing"]) || undefined,
    accept: accept || labels.includes(LABELS.accept) || undefined,
  };

  const against = await baseCommitOf(proposal, process.cwd());
  const { results } = await measure(
    (options) => ({
      ...options,
      ...excuses,
      against,
      ...(flags.gateTime
        ? { countsOnly: false }
        : { countsOnly: true, frames: undefined, profile: undefined }),
    }),
    excuses,
  ).catch(async (error) => {
    // An earlier commit's verdict must not be left standing.
    const lead = [text(ownWordsOf(error).replace("pass --allow-missing", byLabel("allow-missing")))];
    if (!(error instanceof Interrupted) && !flags.shard)
      await say({ title: "statebench: no verdict, because the run failed", lead, sections: [] });
    throw error;
  });
  if (flags.shard) return;
  if (!results.against)
    throw new UsageError(
      "These shards have no base. On a pull request, make them with statebench ci --shard.",
    );
  await say(verdictReport(compareWithin(withoutOutput(results), {}, excuses), byLabel));
}

/** Times are charted over a store that no change of the user's can slow. */
function withFloor(options: RunOptions): RunOptions {
  const lacksOne = kindOfRequest(options).chartsRatios && options.stores && !options.baseline;
  return lacksOne ? { ...options, baseline: "floor" } : options;
}

async function record(
  measure: Measure,
  { branch, page, shard }: Flags,
  env: NodeJS.ProcessEnv,
): Promise<void> {
  if (page) refuseForeign(page);
  const { results } = await measure(withFloor);
  if (shard) return;
  const { timeline, damaged } = await addToBranch(entryOf(results), branch, process.cwd());
  for (const message of damaged) tell(`Left out. ${message}`);
  const lead = [...changeBlocks(timeline, ROWS_IN_SUMMARY), text(`The charts are on the branch ${branch}.`)];
  print(lead);
  writeSummary({ title: "statebench history", lead, sections: [] }, env);
  if (!page) return;
  const { renderHistory } = await import("../../ci/history/page.tsx");
  writeAtomically(path.resolve(page), await renderHistory(timeline, damaged));
}

async function ci(shards: string[], flags: Flags): Promise<void> {
  const env = { ...process.env };
  // The project's builds and servers have no need of it.
  delete process.env.GITHUB_TOKEN;
  const event = readEvent(env);
  const { gateTime, branch, page, ...chosen } = flags;
  if (gateTime && chosen.countsOnly)
    throw new UsageError("--counts-only times nothing, so it cannot go with --gate-time.");
  const measure: Measure = async (adjust, excuses) => {
    const printed: Block[] = [];
    const run = await (shards.length > 0 ? mergeInto(shards, chosen.out) : start(chosen, printed, adjust));
    show(run, false, printed, excuses);
    return run;
  };
  if (event.kind === "proposal") await gate(event, measure, flags, env);
  else if (event.kind === "default-branch") await record(measure, flags, env);
  else tell(`Nothing to do: ${event.reason}.`);
}

export function addCi(program: Command): void {
  withRunFlags(
    program.command("ci"),
    RUN_FLAGS.filter((key) => key !== "against"),
  )
    .description(
      "in GitHub Actions: gate a pull request and comment, or add the default branch to the history",
    )
    .argument("[shard...]", "results that ci --shard wrote, to use in place of measuring")
    .option("--gate-time", "on a pull request, gate on time as well as on counts")
    .option("--branch <name>", "the history's branch", "statebench-history")
    .option("--page <file>", "also write the history's page there, to publish")
    .action((shards, typed) => ci(shards, underKeys(typed)));
}
