// A copy of another commit, made without touching the work tree or .git.
import { copyFileSync, existsSync, mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { UsageError } from "../support/errors.ts";
import { readSource, slashed } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

export interface BaseRef {
  repository: string;
  commit: string;
}

export async function findCommit(ref: string, cwd: string): Promise<BaseRef> {
  const top = await runProgram("git", ["rev-parse", "--show-toplevel"], { cwd });
  if (!top.ok) throw new UsageError(`--against needs a git repository: ${top.stderr}`);
  const found = await runProgram(
    "git",
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`],
    { cwd },
  );
  if (!found.ok)
    throw new UsageError(`--against: git knows no commit "${ref}". In a shallow clone, fetch it first.`);
  return { repository: realpathSync(top.stdout), commit: found.stdout };
}

/** The copy lies deep in the temp folder, where its paths can pass the 260 characters that Windows allows. */
export const WHOLE_TREE = ["-c", "core.sparseCheckout=false", "-c", "core.longpaths=true"];

const WITHOUT_LFS = ["smudge=", "process=", "required=false"].flatMap((setting) => [
  "-c",
  `filter.lfs.${setting}`,
]);

/** A runner's checkout leaves the pointers of Git LFS as they are, and has no credentials to fetch their files with. */
async function hasLfsFiles(repository: string): Promise<boolean> {
  const { stdout } = await runProgram("git", ["ls-files", "-z", ":(attr:filter=lfs)"], { cwd: repository });
  return stdout.split("\0").some((name) => {
    const file = path.join(repository, name);
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() && (stats.size > 1024 || !readSource(file).startsWith("version https://git-lfs"));
  });
}

/** Writes a commit to `tree`, and each submodule that the work tree has, at the commit that it names. */
export async function checkOut({ repository, commit }: BaseRef, tree: string, index: string): Promise<void> {
  async function git(...args: string[]): Promise<string> {
    const { ok, stdout, stderr } = await runProgram("git", [...WHOLE_TREE, ...args], {
      cwd: repository,
      env: { ...process.env, GIT_INDEX_FILE: index },
    });
    if (ok) return stdout;
    throw new UsageError(
      `Could not check out ${commit.slice(0, 12)} of ${path.basename(repository)}: ${stderr}. In a shallow clone or submodule, fetch it first.`,
    );
  }
  mkdirSync(tree, { recursive: true });
  await git("read-tree", commit);
  await git(
    ...((await hasLfsFiles(repository)) ? [] : WITHOUT_LFS),
    "checkout-index",
    "--all",
    `--prefix=${slashed(tree)}/`,
  );
  const links = (await git("ls-tree", "-rz", commit)).matchAll(/(?:^|\0)160000 commit (\w+)\t([^\0]+)/g);
  for (const [, pinned = "", name = ""] of links) {
    const submodule = path.join(repository, name);
    if (existsSync(path.join(submodule, ".git")))
      await checkOut({ repository: submodule, commit: pinned }, path.join(tree, name), index);
  }
}

/** A .env file that git ignores belongs to the machine and not to a commit, so both sides get it. */
export async function shareIgnoredEnv(from: string, to: string): Promise<void> {
  if (!existsSync(from) || !existsSync(to)) return;
  for (const file of readdirSync(from, { withFileTypes: true })) {
    const copy = path.join(to, file.name);
    if (!/^\.env(\.|$)/.test(file.name) || file.isDirectory() || existsSync(copy)) continue;
    const isIgnored = (await runProgram("git", ["check-ignore", "--quiet", file.name], { cwd: from })).ok;
    if (isIgnored) copyFileSync(path.join(from, file.name), copy);
  }
}
