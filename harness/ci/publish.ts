// Where a verdict goes: the job's summary, and one comment on the pull request.
import { appendFileSync } from "node:fs";
import { type Block, type Report, text } from "../report/document.ts";
import { renderMarkdown } from "../report/markdown.ts";
import { messageOf } from "../support/errors.ts";

/** GitHub refuses a comment of over 65,536 characters, and drops a summary of over 1 MiB. */
const MOST_BYTES = { comment: 65_000, summary: 1_000_000 };
const SECONDS_A_REQUEST = 30;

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

export interface Comment {
  pullRequest: number;
  /** Tells this check's comment from those of the repository's other checks. */
  key: string;
  report: Report;
}

/** Writes the comment, or updates the one that is there. Gives the reason if it cannot. */
export async function keepComment(
  { pullRequest, key, report }: Comment,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  if (!env.GITHUB_TOKEN) return "the step has no GITHUB_TOKEN";
  const [{ Octokit }, { paginateRest }] = await Promise.all([
    import("@octokit/core"),
    import("@octokit/plugin-paginate-rest"),
  ]);
  const timed: typeof fetch = (url, init) =>
    fetch(url, { ...init, signal: AbortSignal.timeout(1000 * SECONDS_A_REQUEST) });
  const github = new (Octokit.plugin(paginateRest))({
    auth: env.GITHUB_TOKEN,
    baseUrl: env.GITHUB_API_URL,
    userAgent: "statebench",
    request: { fetch: timed },
  });
  const [owner = "", repo = ""] = (env.GITHUB_REPOSITORY ?? "").split("/");
  const marker = `<!-- statebench ${key} -->\n`;
  const body =
    marker +
    markdownWithin(report, MOST_BYTES.comment)
      .replace(/^# /, "### ")
      // A package's name must not notify the team that shares it.
      .replace(/(?<!\w)@/g, "@\u200b");
  try {
    const issue = { owner, repo, issue_number: pullRequest };
    const comments = await github.paginate("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", {
      ...issue,
      per_page: 100,
    });
    const ours = comments.find((comment) => comment.body?.startsWith(marker.trim()));
    if (ours)
      await github.request("PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", {
        owner,
        repo,
        comment_id: ours.id,
        body,
      });
    else
      await github.request("POST /repos/{owner}/{repo}/issues/{issue_number}/comments", { ...issue, body });
    return undefined;
  } catch (error) {
    const [cause = ""] = messageOf(error).split("\n");
    const isRefused =
      [403, 404].includes((error as { status?: number }).status ?? 0) && !/rate limit/i.test(cause);
    return isRefused ? "the token cannot write to pull requests, as from a fork" : cause.slice(0, 200);
  }
}
