import { readFileSync } from "node:fs";
import path from "node:path";
import { createLinter } from "actionlint";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { baseCommitOf, readEvent } from "../../../harness/ci/github/event.ts";
import { addToBranch } from "../../../harness/ci/github/history-branch.ts";
import { publish } from "../../../harness/ci/github/publish.ts";
import { entryOf } from "../../../harness/ci/history/entries.ts";
import { checkOut } from "../../../harness/core/base/checkout.ts";
import { userProject } from "../../support/app.ts";
import {
  bareRepository,
  eventEnv,
  freshClone,
  pullRequestEnv,
  standInApi,
  TOKENS,
} from "../../support/github.ts";
import { cli, fixture, mustRun, scratch } from "../../support/harness.ts";
import { sample } from "../../support/sample.ts";

describe("the comment", () => {
  const report = (title, lead = []) => ({ title, lead, sections: [] });
  const keep = (api, { key = "a", report }, token = TOKENS.write, env = {}) =>
    publish(report, 7, key, { ...api.env, ...env, GITHUB_TOKEN: token });
  const titlesIn = ({ comments }) => comments.map(({ body }) => /^### (.*)/m.exec(body)?.[1]);

  test("is found again on a later page and updated, and another check's is left alone", async () => {
    const api = await standInApi(
      Array.from({ length: 230 }, (_, place) => ({ id: place + 1, body: "> <!-- statebench a -->" })),
    );
    for (const [key, title] of [
      ["a", "First"],
      ["b", "Other"],
      ["a", "Second"],
    ])
      expect(await keep(api, { key, report: report(title) })).toBeUndefined();
    expect(titlesIn(api).slice(229)).toEqual([undefined, "Second", "Other"]);
  });

  test("is one for each leg of a matrix", async () => {
    const api = await standInApi();
    for (const leg of ["0", "1", "1"])
      await keep(api, { report: report(`Leg ${leg}`) }, TOKENS.write, { STATEBENCH_MATRIX_INDEX: leg });
    expect(titlesIn(api)).toEqual(["Leg 0", "Leg 1"]);
  });

  test.each([TOKENS.write, TOKENS.app])(
    "is never somebody else's that has its marker (%s)",
    async (token) => {
      const api = await standInApi();
      await keep(api, { report: report("Forged") }, token);
      api.comments[0].user = { login: "visitor" };
      for (const title of ["First", "Second"]) await keep(api, { report: report(title) }, token);
      expect(titlesIn(api)).toEqual(["Forged", "Second"]);
    },
  );

  test("loses its folded part when it is too long, and notifies nobody", async () => {
    const api = await standInApi();
    const lead = [
      { type: "text", text: "@reduxjs/toolkit" },
      { type: "fold", title: "All", blocks: [{ type: "text", text: "é".repeat(70_000) }] },
    ];
    expect(await keep(api, { report: report("Long", lead) })).toBeUndefined();
    expect(api.comments[0].body).toMatch(/@\u200breduxjs\/toolkit\s+The rest is too long/);
  });

  test("gives a reason where it cannot be left", async () => {
    const api = await standInApi();
    expect(await keep(api, { report: report("x") }, TOKENS.fork)).toContain("fork");
    expect(await keep(api, { report: report("x") }, "")).toContain("no GITHUB_TOKEN");
  });
});

describe("the event", () => {
  test("decides what is done", () => {
    const sha = "a".repeat(40);
    expect(readEvent(pullRequestEnv(sha, sha, ["allow-missing"]))).toMatchObject({
      pullRequest: 7,
      labels: ["allow-missing"],
    });
    expect(readEvent(eventEnv("merge_group", { merge_group: { base_sha: sha } }))).toMatchObject({
      kind: "proposal",
      base: sha,
    });
    expect(
      [eventEnv("push"), eventEnv("push", {}, "refs/heads/topic")].map((env) => readEvent(env).kind),
    ).toEqual(["default-branch", "other"]);
    for (const name of ["issue_comment", "workflow_run"])
      expect(readEvent(eventEnv(name)).kind).toBe("other");
    expect(() => readEvent(eventEnv("pull_request_target"))).toThrow("secrets");
    expect(() => readEvent(pullRequestEnv("--help", sha))).toThrow("could not be read");
    expect(() => readEvent({})).toThrow("runs in GitHub Actions");
  });

  test("a merge's base is its first parent, even if main has moved and the clone lacks it", async () => {
    const [{ git, write, commit }, origin] = [userProject({}), await bareRepository()];
    const shas = [];
    for (const name of ["stale", "base", "head"]) {
      write({ [name]: "" });
      await commit();
      shas.push(await git("rev-parse", "HEAD"));
    }
    const [stale, base, head] = shas;
    const merge = await git("commit-tree", "-p", base, "-p", head, "-m", "Merge", "HEAD^{tree}");
    await git("push", "--quiet", origin, `${merge}:refs/pull/7/merge`);
    const cwd = await freshClone(origin, "refs/pull/7/merge");
    expect(await baseCommitOf({ base: stale, head }, cwd)).toBe(base);
    expect(await mustRun("git", ["cat-file", "-t", base], { cwd })).toBe("commit");
  });

  test("a run that cannot start replaces the comment's verdict, and exits with 2", async () => {
    const [project, api] = [userProject({ "statebench.config.ts": "" }), await standInApi()];
    await project.commit();
    const sha = await project.git("rev-parse", "HEAD");
    const env = { ...pullRequestEnv(sha, sha), ...api.env, GITHUB_TOKEN: TOKENS.write };
    expect((await cli("ci", { cwd: project.cwd, env })).code).toBe(2);
    expect(api.comments[0].body).toMatch(/no verdict[\s\S]*statebench\.config\.ts has no default export/);
  });
});

describe("a pull request", () => {
  const SECRET = "sk-live-Zq8";
  async function gated(before, after, flags = []) {
    const project = userProject({ ".gitignore": "reports", ...before });
    await project.commit();
    const base = await project.git("rev-parse", "HEAD");
    project.write(after);
    await project.commit();
    async function play(event = pullRequestEnv(base, base), labels = []) {
      const api = await standInApi([], labels);
      const env = { ...event, ...api.env, GITHUB_TOKEN: TOKENS.write, SECRET };
      const { code, stdout, stderr } = await cli(["ci", ...flags], { cwd: project.cwd, env });
      return { code, log: stdout + stderr, comment: api.comments[0]?.body };
    }
    return { base, play };
  }
  const STORE = [
    "--store",
    "./mine.ts",
    "--scenario",
    "cart",
    "--operation",
    "update-quantity",
    "--size",
    "5",
  ];
  const sound = 'export { default } from "statebench/stores/zustand";';
  const journey = (build) =>
    `export default { apps: { a: { dir: ".", build: ${JSON.stringify(build)} } }, steps: {} };`;

  test.each([
    [
      "a build",
      { "a.js": journey("true") },
      { "a.js": journey("echo $SECRET; exit 1") },
      ["--journey", "a.js"],
      2,
    ],
    [
      "a config",
      {},
      { "statebench.config.js": "throw new Error(process.env.SECRET); export default {};" },
      [],
      2,
    ],
    ["a store", { "mine.ts": sound }, { "mine.ts": `${sound} throw new Error("${SECRET}");` }, STORE, 1],
    ["the base's store", { "mine.ts": `${sound} import "./${SECRET}";` }, { "mine.ts": sound }, STORE, 2],
  ])("gets a link to the log, and never what %s printed", async (_, before, after, flags, expected) => {
    const { code, log, comment } = await (await gated(before, after, flags)).play();
    expect([code, log.includes(SECRET), comment.includes(SECRET)]).toEqual([expected, true, false]);
    expect(comment).toContain("(https://github.example/team/app/actions/runs/42)");
  });

  test("that fails is told of the label, which passes it, in the merge queue too", async () => {
    const worse = readFileSync(fixture("stores/all-lines.ts"), "utf8");
    const { base, play } = await gated({ "mine.ts": sound }, { "mine.ts": worse }, STORE);
    expect(await play()).toMatchObject({
      code: 1,
      comment: expect.stringContaining("add the label accept-regressions"),
    });
    expect(await play(pullRequestEnv(base, base, ["accept-regressions"]))).toMatchObject({
      code: 0,
      comment: expect.stringMatching(/\| accepted \| cart.*renders 2 → 6/),
    });
    const entry = {
      merge_group: { base_sha: base, head_ref: `refs/heads/gh-readonly-queue/main/pr-7-${base}` },
    };
    const inQueue = async (...labels) => (await play(eventEnv("merge_group", entry), labels)).code;
    expect([await inQueue(), await inQueue("accept-regressions")]).toEqual([1, 0]);
  });
});

test("the base's copy has the files of Git LFS only if the checkout does", async () => {
  const pointer = "version https://git-lfs.github.com/spec/v1\n";
  const project = userProject({ ".gitattributes": "*.png filter=lfs", "a.png": pointer });
  await project.commit();
  await project.git("config", "filter.lfs.smudge", "echo fetched");
  async function copied() {
    const folder = scratch();
    await checkOut(
      { repository: project.cwd, commit: "HEAD" },
      path.join(folder, "tree"),
      path.join(folder, "index"),
    );
    return readFileSync(path.join(folder, "tree/a.png"), "utf8");
  }
  expect(await copied()).toBe(pointer);
  project.write({ "a.png": "fetched" });
  expect(await copied()).toBe("fetched\n");
});

describe("the history's branch", () => {
  async function remote(files = {}) {
    const [project, origin] = [userProject(files), await bareRepository()];
    await project.commit();
    await project.git("push", "--quiet", origin, "HEAD:refs/heads/main");
    const names = async (branch) =>
      (await mustRun("git", ["ls-tree", "-r", "--name-only", branch], { cwd: origin })).split("\n");
    return { origin, names, show: (file) => mustRun("git", ["show", file], { cwd: origin }) };
  }
  const entry = (id) => ({ ...entryOf(sample()), id });

  test("keeps every run of jobs that race, and leaves their checkouts alone", async () => {
    const { origin, names, show } = await remote();
    const clones = await Promise.all([1, 2, 3].map(() => freshClone(origin, "main")));
    await Promise.all(clones.map((cwd, place) => addToBranch(entry(`run${place}`), "charts", cwd)));
    expect((await names("charts")).filter((name) => name.startsWith("runs/"))).toHaveLength(3);
    const readme = await show("charts:README.md");
    expect(readme).toContain("3 runs");
    expect(await names("charts")).toEqual(
      expect.arrayContaining([...readme.matchAll(/\]\((.*\.svg)\)/g)].map(([, name]) => name)),
    );
    expect(await mustRun("git", ["status", "--porcelain"], { cwd: clones[0] })).toBe("");
  });

  test("keeps the entries of an earlier release, and a README that somebody wrote", async () => {
    const { origin, show } = await remote({ "old.json": JSON.stringify(entry("old")), "README.md": "Mine" });
    await addToBranch(entry("new"), "main", await freshClone(origin, "main"));
    expect([await show("main:README.md"), await show("main:CHARTS.md")]).toEqual([
      "Mine",
      expect.stringContaining("2 runs"),
    ]);
  });

  test("names the permission when the push is refused", async () => {
    const { origin } = await remote();
    await mustRun("git", ["config", "receive.hideRefs", "refs/heads/charts"], { cwd: origin });
    await expect(addToBranch(entry("a"), "charts", await freshClone(origin, "main"))).rejects.toThrow(
      "contents: write",
    );
  });
});

describe("init --ci", () => {
  const manifest = (spec, more) => JSON.stringify({ devDependencies: { statebench: spec }, ...more });
  async function init(files, folder = ".", name = "statebench") {
    const project = userProject(files);
    await project.commit();
    const { code, stderr } = await cli("init --ci", { cwd: path.join(project.cwd, folder) });
    expect(code).toBe(0);
    const text = project.read(`.github/workflows/${name}.yml`);
    expect((await createLinter())(text, "workflow.yml")).toEqual([]);
    const { jobs, defaults, on } = parse(text);
    return {
      stderr: stderr.replace(/\s+/g, " "),
      defaults,
      on,
      job: jobs.check,
      project,
      commands: jobs.check.steps.flatMap(({ run }) => run ?? []),
    };
  }

  const COREPACK = "npm install --global corepack && corepack enable";
  test.each([
    ["package-lock.json", "", undefined, ["npm ci", "npx --no -- statebench ci"]],
    [
      "pnpm-lock.yaml",
      "",
      "pnpm@10.1.0",
      [`${COREPACK} && pnpm install --frozen-lockfile`, "pnpm exec statebench ci"],
    ],
    [
      "pnpm-lock.yaml",
      "lockfileVersion: '6.0'",
      undefined,
      ["npm install --global pnpm@8 && pnpm install --frozen-lockfile", "pnpm exec statebench ci"],
    ],
    [
      "yarn.lock",
      "__metadata:\n  version: 8",
      "yarn@4.5.0",
      [`${COREPACK} && yarn install --immutable`, "yarn statebench ci"],
    ],
    [
      "yarn.lock",
      "__metadata:\r\n  version: 6",
      undefined,
      ["npm install --global @yarnpkg/cli-dist@3 && yarn install --immutable", "yarn statebench ci"],
    ],
    [
      "yarn.lock",
      "# yarn lockfile v1",
      undefined,
      ["yarn install --frozen-lockfile --ignore-engines", "yarn --silent statebench ci"],
    ],
  ])("installs as %s says, holding %j", async (lockfile, content, packageManager, expected) => {
    const { commands, stderr } = await init({
      [lockfile]: content,
      "package.json": manifest("^1.0.0", { packageManager }),
    });
    expect([commands, stderr]).toEqual([expected, expect.not.stringContaining("warning")]);
  });

  test("in a workspace, installs at the lockfile, on the project's Node, and runs in a merge queue", async () => {
    const files = {
      "package.json": manifest("1"),
      "package-lock.json": "",
      ".nvmrc": "24",
      "web/package.json": "{}",
    };
    const { job, on, defaults } = await init(files, "web", "statebench-web");
    expect([job.steps[1].with, job.steps[2], defaults.run]).toEqual([
      { "node-version-file": ".nvmrc" },
      { run: "npm ci", "working-directory": "." },
      { "working-directory": "web" },
    ]);
    expect(["merge_group" in on, job.if]).toEqual([true, expect.stringContaining("'merge_group'")]);
  });

  test("gives each journey a workflow and a check of its own", async () => {
    const files = { "cart.desktop.journey.ts": "", "cart.mobile.journey.ts": "" };
    const { job, project } = await init(files, ".", "statebench-cart.mobile-journey");
    const other = parse(project.read(".github/workflows/statebench-cart.desktop-journey.yml")).jobs.check;
    expect([job.name, other.name]).toEqual([
      "statebench-cart.mobile-journey",
      "statebench-cart.desktop-journey",
    ]);
    project.write({ "bench/cart.mobile.journey.js": "" });
    expect(await project.statebench("init --ci")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Rename one"),
    });
  });

  test("finds a journey, in a project below the repository's root", async () => {
    const files = {
      "web/package.json": manifest("1"),
      "web/package-lock.json": "",
      "web/bench/a: b.journey.ts": "",
    };
    const { commands, defaults } = await init(files, "web", "statebench-a__b-journey-web");
    expect([commands[1], defaults.run]).toEqual([
      "npx --no -- statebench ci --journey 'bench/a: b.journey.ts'",
      { "working-directory": "web" },
    ]);
  });

  test.each([
    ["file:../statebench.tgz", "which a runner will not have"],
    ["file:statebench.tgz", "which git ignores"],
    [undefined, "not among this project's dependencies"],
  ])("says that a runner cannot install %s", async (spec, words) => {
    const { stderr } = await init({ "package.json": manifest(spec), ".gitignore": "*.tgz" });
    expect([stderr, stderr]).toEqual([
      expect.stringContaining(words),
      expect.stringContaining("no lockfile"),
    ]);
  });

  test("keeps a workflow that is there", async () => {
    const { cwd } = userProject({ ".github/workflows/statebench.yml": "mine" }, scratch());
    expect((await cli("init --ci", { cwd })).stderr).toContain("Kept your .github");
    expect(readFileSync(path.join(cwd, ".github/workflows/statebench.yml"), "utf8")).toBe("mine");
  });
});
