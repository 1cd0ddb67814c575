import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { parse } from "yaml";
import { mustRun, scratch, start } from "./harness.ts";

export const TOKENS = { write: "token-that-writes", fork: "token-of-a-fork", app: "token-of-an-app" };
const LOGINS = { [`token ${TOKENS.write}`]: "github-actions[bot]", [`token ${TOKENS.app}`]: "gate[bot]" };

/** GitHub's API for the labels and comments of pull request 7, with its paging, size limit and refusals. */
export async function standInApi(comments = [], labels = []) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, `http://${request.headers.host}`);
    const reply = (status, body, headers = {}) =>
      response
        .writeHead(status, { "content-type": "application/json", ...headers })
        .end(JSON.stringify(body));
    const isList = url.pathname === "/repos/team/app/issues/7/comments";
    if (request.method === "GET" && isList) {
      const [page, size] = [
        Number(url.searchParams.get("page") ?? 1),
        Number(url.searchParams.get("per_page") ?? 30),
      ];
      url.searchParams.set("page", page + 1);
      const next = page * size < comments.length ? { link: `<${url}>; rel="next"` } : {};
      return reply(200, comments.slice((page - 1) * size, page * size), next);
    }
    if (url.pathname === "/repos/team/app/issues/7/labels")
      return reply(
        200,
        labels.map((name) => ({ name })),
      );
    const user = { login: LOGINS[request.headers.authorization] };
    if (url.pathname === "/graphql") return reply(200, { data: { viewer: user } });
    if (!user.login) return reply(403, { message: "Resource not accessible by integration" });
    const { body } = JSON.parse(await text(request));
    if (body.length > 65_536)
      return reply(422, { message: "Body is too long (maximum is 65536 characters)" });
    if (request.method === "POST" && isList)
      return reply(201, { id: comments.push({ id: comments.length + 1, body, user }) });
    const found = comments.find(({ id }) => url.pathname === `/repos/team/app/issues/comments/${id}`);
    return request.method === "PATCH" && found
      ? reply(200, Object.assign(found, { body }))
      : reply(404, { message: "Not Found" });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  return {
    comments,
    env: {
      GITHUB_API_URL: `http://127.0.0.1:${server.address().port}`,
      GITHUB_REPOSITORY: "team/app",
      GITHUB_SERVER_URL: "https://github.example",
      GITHUB_RUN_ID: "42",
    },
  };
}

/** What a runner tells a job about its event. */
export function eventEnv(name, payload = {}, ref = "refs/heads/main") {
  const folder = scratch();
  const files = {
    GITHUB_EVENT_PATH: path.join(folder, "event.json"),
    GITHUB_STEP_SUMMARY: path.join(folder, "summary.md"),
  };
  writeFileSync(
    files.GITHUB_EVENT_PATH,
    JSON.stringify({ repository: { default_branch: "main" }, ...payload }),
  );
  writeFileSync(files.GITHUB_STEP_SUMMARY, "");
  return { ...files, GITHUB_EVENT_NAME: name, GITHUB_REF: ref };
}

export const pullRequestEnv = (base, head, labels = []) =>
  eventEnv(
    "pull_request",
    {
      pull_request: {
        number: 7,
        base: { sha: base },
        head: { sha: head },
        labels: labels.map((name) => ({ name })),
      },
    },
    "refs/pull/7/merge",
  );

export async function bareRepository() {
  const origin = scratch();
  await mustRun("git", ["init", "--quiet", "--bare", "--initial-branch=main", origin]);
  return origin;
}

/** As actions/checkout does it. */
export async function freshClone(origin, ref, depth = 1) {
  const cwd = scratch();
  for (const args of [
    "init --quiet",
    `remote add origin file://${origin}`,
    `fetch --quiet --depth=${depth} origin ${ref}`,
    "checkout --quiet --detach FETCH_HEAD",
  ])
    await mustRun("git", args.split(" "), { cwd });
  return cwd;
}

/** Plays the job of a written workflow that is for the event, in a fresh clone, up to the first step that fails. */
export async function playWorkflow(file, origin, env, token = TOKENS.write) {
  const workflow = parse(readFileSync(file, "utf8"));
  const [name, { steps }] = Object.entries(workflow.jobs).find(([, job]) =>
    job.if.includes(`'${env.GITHUB_EVENT_NAME}'`),
  );
  const clone = await freshClone(origin, env.GITHUB_REF, steps[0].with?.["fetch-depth"]);
  let last;
  for (const step of steps.filter(({ run }) => run)) {
    const own = {
      ...workflow.env,
      ...env,
      GITHUB_WORKFLOW: workflow.name,
      GITHUB_JOB: name,
      GITHUB_TOKEN: step.env?.GITHUB_TOKEN && token,
    };
    const cwd = path.join(clone, { ...workflow.defaults.run, ...step }["working-directory"]);
    last = await start("bash", ["-e", "-c", step.run], { cwd, env: own }).done;
    if (last.code !== 0) break;
  }
  return { ...last, summary: readFileSync(env.GITHUB_STEP_SUMMARY, "utf8") };
}
