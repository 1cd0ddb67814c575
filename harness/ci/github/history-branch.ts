// Adds a run to the history's branch, in a temp folder and with an index of its own, so that the checkout is not touched.
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { setTimeout as setDelay } from "node:timers/promises";
import { WHOLE_TREE } from "../../core/base/checkout.ts";
import { writeAtomically } from "../../core/results/out-folder.ts";
import { UsageError } from "../../core/support/errors.ts";
import { makeTempFolder, removeTempFolder } from "../../core/support/folders.ts";
import { type Finished, runProgram } from "../../core/support/subprocess.ts";
import { addEntry, type Entry, RUNS_FOLDER, readHistory } from "../history/entries.ts";
import { buildTimeline, type Timeline } from "../history/timeline.ts";
import { ACTIONS_BOT } from "./api.ts";
import { depthFor } from "./event.ts";

export interface Recorded {
  timeline: Timeline;
  damaged: string[];
}

const MOST_ATTEMPTS = 8;

const BOT = { NAME: ACTIONS_BOT, EMAIL: `41898282+${ACTIONS_BOT}@users.noreply.github.com` };
const IDENTITY = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) =>
    Object.entries(BOT).map(([part, value]) => [`GIT_${role}_${part}`, value]),
  ),
);

/** Rewrites the README and the charts that it showed. A README that somebody else wrote stays, and ours goes beside it. */
async function redraw(tree: string, { timeline, damaged }: Recorded, branch: string): Promise<void> {
  const { README_TITLE, readmeFiles } = await import("../history/readme.ts");
  const read = (name: string): string | undefined =>
    existsSync(path.join(tree, name)) ? readFileSync(path.join(tree, name), "utf8") : undefined;
  const readme = (read("README.md")?.startsWith(`# ${README_TITLE}\n`) ?? true) ? "README.md" : "CHARTS.md";
  for (const [, chart = ""] of read(readme)?.matchAll(/\]\((charts\/[\w.-]+\.svg)\)/g) ?? [])
    rmSync(path.join(tree, chart), { force: true });
  for (const [name, content] of Object.entries(readmeFiles(timeline, damaged, branch)))
    writeAtomically(path.join(tree, name === "README.md" ? readme : name), content);
}

/** Builds on the branch as it is now. If another job pushes first, it starts again from that job's commit. */
export async function addToBranch(entry: Entry, branch: string, cwd: string): Promise<Recorded> {
  const ref = `refs/heads/${branch}`;
  const must = ({ ok, stdout, stderr }: Finished): string => {
    if (ok) return stdout;
    throw new UsageError(`Could not add the run to the branch ${branch}: ${stderr}`);
  };
  const git = (...args: string[]): Promise<Finished> => runProgram("git", args, { cwd });
  const gitDir = must(await git("rev-parse", "--absolute-git-dir"));
  const tipNow = async (): Promise<string | undefined> =>
    /^\w+/.exec(must(await git("ls-remote", "origin", ref)))?.[0];

  for (let attempt = 1; ; attempt++) {
    const scratch = makeTempFolder();
    try {
      const tree = path.join(scratch, "tree");
      mkdirSync(tree);
      const env = {
        ...process.env,
        ...IDENTITY,
        GIT_DIR: gitDir,
        GIT_WORK_TREE: tree,
        GIT_INDEX_FILE: path.join(scratch, "index"),
      };
      const inTree = async (...args: string[]): Promise<string> =>
        must(await runProgram("git", [...WHOLE_TREE, ...args], { cwd: tree, env }));

      let tip = await tipNow();
      if (tip) {
        must(await git("fetch", "--quiet", "--no-tags", ...(await depthFor(cwd)), "origin", ref));
        tip = must(await git("rev-parse", "FETCH_HEAD"));
        await inTree("read-tree", "--reset", "-u", tip);
      }
      addEntry(path.join(tree, RUNS_FOLDER), entry);
      const { entries, damaged } = readHistory(tree);
      const recorded = { timeline: buildTimeline(entries), damaged };
      await redraw(tree, recorded, branch);
      await inTree("add", "--all", "--force");
      const message = `Add the run of ${entry.git?.commit ?? entry.id}`;
      const parent = tip ? ["-p", tip] : [];
      const commit = await inTree(
        "commit-tree",
        "--no-gpg-sign",
        ...parent,
        "-m",
        message,
        await inTree("write-tree"),
      );

      const pushed = await git("push", "--quiet", "--no-verify", "origin", `${commit}:${ref}`);
      if (pushed.ok) return recorded;
      if (attempt === MOST_ATTEMPTS || (await tipNow()) === tip)
        must({
          ...pushed,
          stderr: `the job needs the permission "contents: write", and the branch must allow its push.\n${pushed.stderr}`,
        });
      // At random, so that jobs which met do not meet again.
      await setDelay(1000 * attempt * Math.random());
    } finally {
      removeTempFolder(scratch);
    }
  }
}
