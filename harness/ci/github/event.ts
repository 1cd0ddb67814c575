// What GitHub Actions says about the event that started the job.
import { readFileSync } from "node:fs";
import { z } from "zod";
import { messageOf, UsageError } from "../../core/support/errors.ts";
import { runProgram } from "../../core/support/subprocess.ts";

const commit = z.string().regex(/^[0-9a-f]{40,64}$/);

const payloadSchema = z.object({
  repository: z.object({ default_branch: z.string() }).optional(),
  merge_group: z.object({ base_sha: commit, head_ref: z.string().default("") }).optional(),
  pull_request: z
    .object({
      number: z.number(),
      base: z.object({ sha: commit }),
      head: z.object({ sha: commit }),
      labels: z.array(z.object({ name: z.string() })).default([]),
    })
    .optional(),
});

/** The label that stands for each flag. */
export const LABELS = { "allow-missing": "allow-missing", accept: "accept-regressions" };

/** Other events, such as issue_comment and workflow_run, name the default branch even when they are about a pull request. */
const OF_A_BRANCH = ["push", "schedule", "workflow_dispatch"];

export interface Proposal {
  kind: "proposal";
  base: string;
  head?: string;
  /** A merge queue has none. */
  pullRequest?: number;
  /** In a merge queue, whose event has no labels: the pull request that this entry adds. */
  queued?: number;
  labels: string[];
}

export type Event = Proposal | { kind: "default-branch" } | { kind: "other"; reason: string };

export function readEvent(env: NodeJS.ProcessEnv): Event {
  const { GITHUB_EVENT_NAME: name, GITHUB_EVENT_PATH: file, GITHUB_REF: ref = "" } = env;
  if (!name || !file)
    throw new UsageError(
      "statebench ci runs in GitHub Actions, where statebench init --ci sets it up. Anywhere else, use statebench run --against REF.",
    );
  if (name === "pull_request_target")
    throw new UsageError(
      "Use the event pull_request. pull_request_target would give the code that is measured your secrets.",
    );
  let payload: z.infer<typeof payloadSchema>;
  try {
    payload = payloadSchema.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new UsageError(`The event in ${file} could not be read: ${cause}`);
  }
  const { pull_request: request, merge_group: group, repository } = payload;
  if (request) {
    return {
      kind: "proposal",
      base: request.base.sha,
      head: request.head.sha,
      pullRequest: request.number,
      labels: request.labels.map((label) => label.name),
    };
  }
  if (group) {
    const queued = Number(/\/pr-(\d+)-\w+$/.exec(group.head_ref)?.[1]) || undefined;
    return { kind: "proposal", base: group.base_sha, queued, labels: [] };
  }
  if (!OF_A_BRANCH.includes(name))
    return { kind: "other", reason: `the event ${name} does not say what was checked out` };
  // A schedule always runs on the default branch, and its event may not name that.
  const isDefault = name === "schedule" || ref === `refs/heads/${repository?.default_branch}`;
  return isDefault
    ? { kind: "default-branch" }
    : { kind: "other", reason: `${ref} is neither a pull request nor the default branch` };
}

/** Git's flag for fetching no more history than a shallow clone has. A whole clone must not be made shallow. */
export async function depthFor(cwd: string): Promise<string[]> {
  const { stdout } = await runProgram("git", ["rev-parse", "--is-shallow-repository"], { cwd });
  return stdout === "true" ? ["--depth=1"] : [];
}

/** The checkout of a pull request is its merge with the base as that is now, which may be newer than the event says. */
export async function baseCommitOf({ base, head }: Proposal, cwd: string): Promise<string> {
  const git = (...args: string[]): ReturnType<typeof runProgram> => runProgram("git", args, { cwd });
  const [header = ""] = (await git("cat-file", "commit", "HEAD")).stdout.split("\n\n");
  const [first = base, second] = Array.from(
    header.matchAll(/^parent (\w+)$/gm),
    ([, parent]) => parent as string,
  );
  const found = second !== undefined && second === head ? first : base;
  // If this fails, the run says that the commit is missing.
  if (!(await git("cat-file", "-e", found)).ok)
    await git("fetch", "--quiet", ...(await depthFor(cwd)), "origin", found);
  return found;
}
