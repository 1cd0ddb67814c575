// Where a verdict goes: the job's summary, and one comment on the pull request.
import { appendFileSync } from "node:fs";
import { BUILD_STEP } from "../../core/results/failures.ts";
import { canonical } from "../../core/results/run-id.ts";
import type { Cell, Failure, Results } from "../../core/results/schema.ts";
import { UsageError } from "../../core/support/errors.ts";
import { shortHash } from "../../core/support/paths.ts";
import { kindOf } from "../../kinds.ts";
import { type Block, type Report, text } from "../../report/document.ts";
import { escapeMarkdown, renderMarkdown } from "../../report/markdown.ts";
import { keepComment } from "./api.ts";

/** GitHub refuses a comment of over 65,536 characters, and drops a summary of over 1 MiB. */
const MOST_BYTES = { comment: 65_000, summary: 1_000_000 };

/** Leaves out what is folded, and if need be the end. */
export function markdownWithin(report: Report, bytes: number): string {
  const whole = renderMarkdown(report);
  if (Buffer.byteLength(whole) <= bytes) return whole;
  const note: Block = text("The rest is too long to show here. The job's log has it.");
  const lead = report.lead.filter(({ type }) => type !== "fold");
  const shortened = (): string => renderMarkdown({ ...report, lead: [...lead, note] });
  while (lead.length > 0 && Buffer.byteLength(shortened()) > bytes) lead.pop();
  return shortened();
}

export function writeSummary(report: Report, { GITHUB_STEP_SUMMARY: file }: NodeJS.ProcessEnv): void {
  if (file) appendFileSync(file, markdownWithin(report, MOST_BYTES.summary));
}

/** `job` is whatever else tells this check from the repository's others, such as its flags. */
export async function publish(
  report: Report,
  pullRequest: number | undefined,
  job: unknown,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  writeSummary(report, env);
  if (pullRequest === undefined) return undefined;
  const { GITHUB_WORKFLOW: workflow = "", GITHUB_JOB: name = "", STATEBENCH_MATRIX_INDEX: index = "0" } = env;
  // The legs of a matrix share their job's name, and a workflow written by hand may not pass their index on.
  const key = shortHash(
    workflow,
    name,
    index,
    canonical(job),
    process.platform,
    process.arch,
    process.version.split(".")[0] as string,
  );
  const log = `${env.GITHUB_SERVER_URL ?? "https://github.com"}/${env.GITHUB_REPOSITORY}/actions/runs/${env.GITHUB_RUN_ID}`;
  const check = escapeMarkdown(
    `${workflow || "this job"}${index === "0" ? "" : `, leg ${Number(index) + 1} of its matrix`}`,
  );
  const markdown = `${markdownWithin(report, MOST_BYTES.comment)}\n[The log of ${check}](${log})\n`;
  return keepComment({ pullRequest, key, markdown }, env);
}

// GitHub masks secrets in a log, but not in a comment. So what a build printed, or the measured code threw, stays in the log.

const IN_THE_LOG = "The log has the details.";

/** A message of ours quotes others only after a colon, or on a later line. */
export const ownWordsOf = (error: unknown): string =>
  `${error instanceof UsageError ? error.message.split(/\.?(?::\s|\n|$)/)[0] : "statebench failed"}. ${IN_THE_LOG}`;

export function withoutOutput(results: Results): Results {
  const { against, cells } = results;
  const quotes = ({ status }: Cell): boolean =>
    kindOf(results).quotesErrors && (status === "error" || status === "incompatible");
  const inOwnWords = ({ step, at, isKnown }: Partial<Failure> = {}): Failure => ({
    message: `${step === BUILD_STEP ? "Its build failed" : "It threw an error"}. ${IN_THE_LOG}`,
    step,
    at,
    isKnown,
  });
  return {
    ...results,
    against: against && { ...against, failure: against.failure && IN_THE_LOG },
    cells: cells.map((cell) => (quotes(cell) ? { ...cell, failure: inOwnWords(cell.failure) } : cell)),
  } as Results;
}
