// @module-tag slow
// Follows docs/guide.md to the letter, from the packed package.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { userProject } from "../../support/app.ts";
import { bareRepository, playWorkflow, pullRequestEnv, standInApi } from "../../support/github.ts";
import { root, scratch, start } from "../../support/harness.ts";
import { packInto } from "../../support/repository.ts";

const guide = readFileSync(path.join(root, "docs/guide.md"), "utf8");
const identity = ["AUTHOR", "COMMITTER"].flatMap((role) => [
  [`GIT_${role}_NAME`, "Test"],
  [`GIT_${role}_EMAIL`, "test@example.com"],
]);
const inOneLine = (text) => text.replace(/\s+/g, " ").trim();

/** A pull request of the edits in the work tree, gated by the workflow and the config that init wrote. */
async function gateEdits({ cwd, git }) {
  const [origin, api] = [await bareRepository(), await standInApi()];
  const [base, edits] = [await git("rev-parse", "HEAD"), await git("stash", "create")];
  await git("push", "--quiet", origin, `${edits}:refs/pull/7/merge`);
  const workflow = path.join(cwd, ".github/workflows/statebench.yml");
  const { code } = await playWorkflow(workflow, origin, { ...pullRequestEnv(base, edits), ...api.env });
  return [code, api.comments[0]?.body];
}

test("the guide's three parts work as written, and the workflow fails its mistake", {
  timeout: 1_200_000,
}, async () => {
  const folder = scratch();
  await packInto(folder);
  let project;
  let printed = "";
  const codes = [];
  for (const { 1: language, 2: block, index } of guide.matchAll(/```(\w+)\n(.*?)```/gs)) {
    if (language === "sh") {
      const env = Object.fromEntries(identity);
      const { code, stdout, stderr } = await start("bash", ["-e", "-c", block], {
        cwd: project?.cwd ?? folder,
        env,
      }).done;
      project ??= userProject({}, path.join(folder, "my-app"));
      printed = inOneLine(stdout);
      codes.push(code);
      expect(code, stderr).toBeLessThan(2);
      if (!block.includes("--against")) continue;
      expect(printed).toMatch(/renders 2 → 1,001.*Row \+999/);
      expect(await gateEdits(project)).toEqual([1, expect.stringMatching(/my-store \| renders 2 → 1,001/)]);
    } else if (language === "diff") {
      const [, file] = [...guide.slice(0, index).matchAll(/`([\w./-]+\.[jt]sx?)`/g)].at(-1);
      const side = (other) => block.replace(new RegExp(`^[${other}].*\n`, "gm"), "").replace(/^./gm, "");
      expect(project.read(file)).toContain(side("+"));
      project.write({ [file]: project.read(file).replace(side("+"), side("-")) });
    } else {
      // The time differs from run to run, and the line with Vite's template.
      const steady = (text) => text.replace(/:\d+\)|(about|under) \d+ ms/g, "");
      expect(steady(printed)).toContain(steady(inOneLine(block)));
    }
  }
  expect(codes).toEqual([0, 0, 0, 1, 0, 0, 0]);
});
