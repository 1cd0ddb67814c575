// What GitHub Actions says about the event that started the job.
import { readFileSync } from "node:fs";
import { z } from "zod";
import { messageOf, UsageError } from "../support/errors.ts";
import { runProgram } from "../support/subprocess.ts";

const commit = z.string().regex(/^[0-9a-f]{40,64}$/);

const payloadSchema = z.object({
  repository: z.object({ default_branch: z.string() }).optional(),
  merge_group: z.object({ base_sha: commit }).optional(),
  pull_request: z
    .object({
      number: z.number(),
      base: z.object({ sha: commit }),
      head: z.object({ sha: commit }),
      labels: z.array(z.object({ name: z.string() })).default([]),
    })
    .optional(),
});

export const ALLOW_MISSING_LABEL = "allow-missing";

export interface Proposal {
  kind: "proposal";
  base: string;
  head?: string;
  /** A merge queue has none. */
  pullRequest?: number;
  allowsMissing: boolean;
}

export type Event = Proposal | { kind: "default-branch" } | { kind: "other"; ref: string };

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
    const allowsMissing = request.labels.some((label) => label.name === ALLOW_MISSING_LABEL);
    return {
      kind: "proposal",
      base: request.base.sha,
      head: request.head.sha,
      pullRequest: request.number,
      allowsMissing,
    };
  }
  if (group) return { kind: "proposal", base: group.base_sha, allowsMissing: false };
  // A schedule always runs on the default branch, and its event may not name that.
  const isDefault = name === "schedule" || ref === `refs/heads/${repository?.default_branch}`;
  return isDefault ? { kind: "default-branch" } : { kind: "other", ref };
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
