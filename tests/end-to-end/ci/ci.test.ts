import { readFileSync } from "node:fs";
import path from "node:path";
import { createLinter } from "actionlint";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { baseCommitOf, readEvent } from "../../../harness/ci/event.ts";
import { addToBranch } from "../../../harness/ci/history-branch.ts";
import { keepComment } from "../../../harness/ci/publish.ts";
import { entryOf } from "../../../harness/history/entries.ts";
import { userProject } from "../../support/app.ts";
import {
  bareRepository,
  eventEnv,
  freshClone,
  pullRequestEnv,
  standInApi,
  TOKENS,
} from "../../support/github.ts";
import { cli, mustRun, scratch } from "../../support/harness.ts";
import { sample } from "../../support/sample.ts";

describe("the comment", () => {
  const report = (title, lead = []) => ({ title, lead, sections: [] });
  const keep = (api, comment, token = TOKENS.write) =>
    keepComment({ pullRequest: 7, key: "a", ...comment }, { ...api.env, GITHUB_TOKEN: token });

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
    expect(api.comments.slice(229).map(({ body }) => body.trim().split("\n").at(-1))).toEqual([
      "> <!-- statebench a -->",
      "### Second",
      "### Other",
    ]);
  });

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
      allowsMissing: true,
    });
    expect(readEvent(eventEnv("merge_group", { merge_group: { base_sha: sha } }))).toMatchObject({
      kind: "proposal",
      base: sha,
    });
    expect(
      [eventEnv("push"), eventEnv("push", {}, "refs/heads/topic")].map((env) => readEvent(env).kind),
    ).toEqual(["default-branch", "other"]);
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
    const { jobs, defaults } = parse(text);
    return {
      stderr: stderr.replace(/\s+/g, " "),
      defaults,
      commands: jobs.check.steps.flatMap(({ run }) => run ?? []),
    };
  }

  test.each([
    ["package-lock.json", undefined, ["npm ci", "npx statebench ci"]],
    [
      "pnpm-lock.yaml",
      "pnpm@10.1.0",
      ["corepack enable && pnpm install --frozen-lockfile", "pnpm exec statebench ci"],
    ],
    ["yarn.lock", "yarn@4.5.0", ["corepack enable && yarn install --immutable", "yarn statebench ci"]],
  ])("installs as %s says", async (lockfile, packageManager, expected) => {
    const { commands, stderr } = await init({
      [lockfile]: "",
      "package.json": manifest("^1.0.0", { packageManager }),
    });
    expect([commands, stderr]).toEqual([expected, expect.not.stringContaining("warning")]);
  });

  test("finds a journey, in a project below the repository's root", async () => {
    const files = {
      "web/package.json": manifest("1"),
      "web/package-lock.json": "",
      "web/bench/a: b.journey.ts": "",
    };
    const { commands, defaults } = await init(files, "web", "statebench-a__b-journey-web");
    expect([commands[1], defaults.run]).toEqual([
      "npx statebench ci --journey 'bench/a: b.journey.ts'",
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
