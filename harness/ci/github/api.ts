// GitHub's API: a pull request's labels, and one comment on it.
import { messageOf, UsageError } from "../../core/support/errors.ts";

const SECONDS_A_REQUEST = 30;
/** Who the token of a workflow is. */
export const ACTIONS_BOT = "github-actions[bot]";

async function connect(pullRequest: number, env: NodeJS.ProcessEnv) {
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
  return { github, repository: { owner, repo }, issue: { owner, repo, issue_number: pullRequest } };
}

export async function labelsOf(pullRequest: number, env: NodeJS.ProcessEnv): Promise<string[]> {
  const { github, issue } = await connect(pullRequest, env);
  const labels = await github
    .paginate("GET /repos/{owner}/{repo}/issues/{issue_number}/labels", { ...issue, per_page: 100 })
    .catch((error) => {
      throw new UsageError(
        `The labels of pull request ${pullRequest} could not be read: ${messageOf(error)}`,
      );
    });
  return labels.map(({ name }) => name);
}

export interface Comment {
  pullRequest: number;
  /** Tells this check's comment from those of the repository's other checks. */
  key: string;
  markdown: string;
}

/** Writes the comment, or updates the one that is there. Gives the reason if it cannot. */
export async function keepComment(
  { pullRequest, key, markdown }: Comment,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  if (!env.GITHUB_TOKEN) return "the step has no GITHUB_TOKEN";
  const { github, repository, issue } = await connect(pullRequest, env);
  const marker = `<!-- statebench ${key} -->`;
  // A package's name must not notify the team that shares it.
  const body = `${marker}\n${markdown.replace(/^# /, "### ").replace(/(?<!\w)@/g, "@\u200b")}`;
  // Only GraphQL tells an app's token who it is.
  const ownLogin = (): Promise<string | undefined> =>
    github.graphql<{ viewer: { login: string } }>("{ viewer { login } }").then(
      (answer) => answer?.viewer?.login,
      () => undefined,
    );
  try {
    const comments = await github.paginate("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", {
      ...issue,
      per_page: 100,
    });
    // Anybody can write the marker, and could then edit a verdict that went into their comment.
    const marked = comments.filter((comment) => comment.body?.startsWith(marker));
    const by = (login?: string): (typeof marked)[number] | undefined =>
      marked.find(({ user }) => login && user?.login === login);
    const ours = by(ACTIONS_BOT) ?? (marked.length > 0 ? by(await ownLogin()) : undefined);
    if (ours)
      await github.request("PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", {
        ...repository,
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
