// @module-tag slow
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { createLinter } from "actionlint";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { bareRepository, eventEnv, pullRequestEnv } from "../../support/github.ts";
import { mustRun, root, start } from "../../support/harness.ts";
import { openFile, rowsOf } from "../../support/pages.ts";
import { RENDER_EVERY_ROW, scratchRepository } from "../../support/repository.ts";

const folder = path.join(root, ".github/workflows");
const read = (name) => readFileSync(path.join(folder, name), "utf8");

describe.each(readdirSync(folder))("%s", (name) => {
  test("passes actionlint", async () => {
    expect((await createLinter())(read(name), name)).toEqual([]);
  });

  test("can only read by default, and puts no expression in a script", () => {
    const { permissions, jobs } = parse(read(name));
    expect(permissions).toEqual({ contents: "read" });
    expect(
      Object.values(jobs).flatMap(({ steps }) => steps.filter(({ run }) => run?.includes("{{"))),
    ).toEqual([]);
  });
});

test("actionlint finds a broken workflow", async () => {
  expect(
    (await createLinter())(read("main.yml").replace("needs: measure", "needs: nothing"), "main.yml"),
  ).not.toEqual([]);
});

test.skipIf(process.platform === "win32")(
  "the workflows' own commands, over several commits, gate and chart the regression at the right one",
  async () => {
    const { cwd, git, commit, edit } = await scratchRepository();
    // The first install has a test of its own.
    symlinkSync(path.join(root, "node_modules"), path.join(cwd, "node_modules"));
    appendFileSync(path.join(cwd, ".git/info/exclude"), "\nnode_modules\n");
    const origin = await bareRepository();
    await git("remote", "add", "origin", origin);
    const SELECTION =
      "--store zustand --scenario cart --operation update-quantity,clear --size 20 --counts-only";

    async function play(file, job, env) {
      const codes = [];
      for (const { run } of parse(read(file)).jobs[job].steps.filter((step) => step.run)) {
        codes.push(
          (
            await start("bash", ["-e", "-c", run], {
              cwd,
              env: { SELECTION, ...env },
            }).done
          ).code,
        );
      }
      return codes;
    }

    async function push(subject, shards = ["1"]) {
      const sha = await commit(subject);
      // Each job starts from a clean checkout.
      rmSync(path.join(cwd, "reports"), { recursive: true, force: true });
      for (const SHARD of shards)
        expect(
          await play("main.yml", "measure", { ...eventEnv("push"), SHARD, SHARDS: String(shards.length) }),
        ).toEqual([0]);
      expect(await play("main.yml", "record", eventEnv("push"))).toEqual([0]);
      return sha;
    }

    const base = await push("Tidy up", ["1", "2"]);
    // With a shard missing, there must be no page to publish.
    for (const name of ["site", "shards/2"]) rmSync(path.join(cwd, "reports", name), { recursive: true });
    expect(await play("main.yml", "record", eventEnv("push"))).toEqual([2]);
    expect(existsSync(path.join(cwd, "reports/site/index.html"))).toBe(false);
    edit(...RENDER_EVERY_ROW);
    const head = await push("Select all the lines");
    const culprit = head.slice(0, 7);
    const proposal = pullRequestEnv(base, head);
    expect(await play("pull-request.yml", "check", proposal)).toEqual([1]);
    expect(readFileSync(proposal.GITHUB_STEP_SUMMARY, "utf8")).toContain("Row +19");
    await push("Something else");

    expect(
      (await mustRun("git", ["ls-tree", "--name-only", "statebench-history:runs"], { cwd: origin })).split(
        "\n",
      ),
    ).toHaveLength(3);
    const { browser, close } = await launchBrowser();
    try {
      const { page, problems } = await openFile(browser, path.join(cwd, "reports/site/index.html"));
      await page.waitForSelector("#regressions");
      const rows = (await rowsOf(page, "#regressions")).slice(1);
      expect(new Set(rows.map(([sha]) => sha))).toEqual(new Set([culprit]));
      expect(rows).toContainEqual([
        culprit,
        "Select all the lines",
        "cart/update-quantity/20/zustand",
        expect.stringContaining("renders 2 → 21"),
        "no",
      ]);

      await page.select("select[name=Comparison]", "cart update-quantity, size 20");
      const centre = (element) =>
        Math.round(element.getBoundingClientRect().x + element.getBoundingClientRect().width / 2);
      const tick = await page.$(`#renders ::-p-text("${culprit}")`);
      expect(
        Math.abs((await page.$eval("#renders .regression circle", centre)) - (await tick.evaluate(centre))),
      ).toBeLessThan(3);
      expect(problems).toEqual([]);
    } finally {
      await close();
    }
  },
  600_000,
);
