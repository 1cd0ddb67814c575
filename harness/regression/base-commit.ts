// The base side of `run --against`: another commit's stores, on that commit's packages.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { BuildError } from "../build/bundle.ts";
import { type InstallHooks, runNpm } from "../build/install.ts";
import { scenarioHash } from "../build/module-graph.ts";
import { UsageError } from "../errors.ts";
import { makeTempFolder, removeTempFolder } from "../folders.ts";
import { findPackage, findUp, isWithin, slashed } from "../paths.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Plan } from "../plan/plan.ts";
import type { Results } from "../results/schema.ts";
import { runProgram } from "../subprocess.ts";

export interface BaseRef {
  repository: string;
  commit: string;
}

export interface Base {
  contenders: Contender[];
  record: NonNullable<Results["against"]>;
  remove(): void;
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

/** Through an index of its own, so that neither the work tree nor .git is touched. */
async function checkOut({ repository, commit }: BaseRef, scratch: string): Promise<string> {
  const tree = path.join(scratch, "tree");
  const env = { ...process.env, GIT_INDEX_FILE: path.join(scratch, "index") };
  for (const args of [
    ["read-tree", commit],
    ["checkout-index", "--all", `--prefix=${slashed(tree)}/`],
  ]) {
    const { ok, stderr } = await runProgram("git", ["-c", "core.sparseCheckout=false", ...args], {
      cwd: repository,
      env,
    });
    if (!ok) throw new UsageError(`Could not check out ${commit}: ${stderr}`);
  }
  return tree;
}

async function installLockfile(
  tree: string,
  project: string,
  commit: string,
  hooks: InstallHooks,
): Promise<void> {
  const folder = findUp(project, "package-lock.json");
  if (folder && isWithin(tree, folder)) {
    const what = `the packages of ${commit.slice(0, 12)}`;
    hooks.onInstall?.(what);
    await runNpm(what, ["ci", "--include=dev", "--omit=optional"], folder, hooks.signal);
  } else if (existsSync(path.join(project, "package.json"))) {
    throw new UsageError(
      `--against installs a commit's packages with npm, and ${commit.slice(0, 12)} has no package-lock.json.`,
    );
  }
}

export async function prepareBase(
  ref: BaseRef,
  plan: Plan,
  heads: readonly Contender[],
  hooks: InstallHooks,
): Promise<Base> {
  const scratch = makeTempFolder();
  const remove = (): void => removeTempFolder(scratch);
  try {
    const tree = await checkOut(ref, realpathSync(scratch));
    const isTracked = (file: string): boolean => isWithin(ref.repository, realpathSync(file));
    const inBase = (file: string): string =>
      isTracked(file) ? slashed(path.join(tree, path.relative(ref.repository, realpathSync(file)))) : file;
    await installLockfile(tree, inBase(plan.cwd), ref.commit, hooks);

    const changedScenarios: string[] = [];
    for (const { id, file } of plan.scenarios) {
      const before = await scenarioHash(inBase(file)).catch((error) => {
        if (!(error instanceof BuildError)) throw error;
      });
      if (before !== (await scenarioHash(file))) changedScenarios.push(id);
    }

    const twins = new Map<Contender, Contender>();
    function twinOf(head: Contender): Contender {
      const known = twins.get(head);
      if (known) return known;
      const resolveFrom = { ...head.resolveFrom };
      for (const [name, from] of Object.entries(resolveFrom)) {
        if (isTracked(findPackage(name, from) as string)) resolveFrom[name] = inBase(from);
      }
      const twin: Contender = {
        ...head,
        id: `${head.id}@base`,
        variant: `${head.variant} at the base commit`,
        file: inBase(head.file),
        project: inBase(head.project),
        resolveFrom,
        baseOf: head.id,
        skips: changedScenarios,
      };
      twins.set(head, twin);
      twin.reference =
        head.reference && existsSync(inBase(head.reference.file)) ? twinOf(head.reference) : undefined;
      return twin;
    }

    const existed = ({ file, resolveFrom }: Contender): boolean =>
      existsSync(file) && !!findPackage("react", resolveFrom.react);
    const contenders = heads.map(twinOf).filter(existed);
    const newStores = heads.filter((head) => !existed(twinOf(head))).map(({ id }) => id);
    return { contenders, record: { commit: ref.commit, changedScenarios, newStores }, remove };
  } catch (error) {
    remove();
    throw error;
  }
}
