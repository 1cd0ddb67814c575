// The workflow that `init --ci` writes, and what would keep it from working on a runner.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { detect } from "package-manager-detector/detect";
import { shellCommand } from "../report/format.ts";
import { UsageError } from "../support/errors.ts";
import { findUp, inPackage, isWithin, readManifest, readSource, slashed } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

export interface Workflow {
  file: string;
  text: string;
  warnings: string[];
}

/** A runner has npm and Yarn 1. Corepack brings the version of the others that the project names. */
function commandsFor(agent: string, isPinned: boolean): [install: string, runner: string] {
  const pnpm = isPinned ? "corepack enable" : "npm install --global pnpm@10";
  if (agent.startsWith("pnpm")) return [`${pnpm} && pnpm install --frozen-lockfile`, "pnpm exec"];
  if (agent === "yarn@berry") return ["corepack enable && yarn install --immutable", "yarn"];
  if (agent === "yarn") return ["yarn install --frozen-lockfile --ignore-engines", "yarn --silent"];
  if (agent === "npm") return ["npm ci", "npx"];
  throw new UsageError(
    `A base commit's packages are installed with npm, pnpm or Yarn, and this project uses ${agent}.`,
  );
}

async function whyNotInstallable(cwd: string, root: string): Promise<string | undefined> {
  const vendor =
    "Put the tarball that npm pack makes in the repository, as in vendor/, install it from there, and commit it.";
  for (let folder = findUp(cwd, "package.json"); folder && isWithin(root, folder); ) {
    const { dependencies, devDependencies } = readManifest(folder);
    const spec = { ...dependencies, ...devDependencies }.statebench;
    if (spec === undefined) {
      folder = folder === root ? undefined : findUp(path.dirname(folder), "package.json");
      continue;
    }
    const named = /^(?:(?:git\+)?file:|link:|portal:|(?=[./~]))(.+)/.exec(spec)?.[1];
    if (named === undefined) return undefined;
    const target = path.resolve(folder, named);
    const isIgnored = async (): Promise<boolean> =>
      (await runProgram("git", ["check-ignore", "--quiet", target], { cwd: root })).ok;
    if (path.isAbsolute(named) || named.startsWith("~") || !isWithin(root, target))
      return `statebench is installed from ${named}, which a runner will not have. ${vendor}`;
    return (await isIgnored())
      ? `statebench is installed from ${named}, which git ignores, so a runner will not have it. Commit it with git add --force.`
      : undefined;
  }
  return `statebench is not among this project's dependencies, so a runner will not have it. ${vendor}`;
}

/** A line of a workflow's script must stay one YAML string, and hold no expression. */
function asScript(command: string): string {
  if (command.includes("${{"))
    throw new UsageError(`A workflow cannot run ${command}: GitHub would take part of it for an expression.`);
  return /^[\w ./@&=-]+$/.test(command) ? command : JSON.stringify(command);
}

/** `args` follow `statebench ci`. */
export async function workflowFor(start: string, args: readonly string[], name: string): Promise<Workflow> {
  const cwd = realpathSync(start);
  const git = async (...words: string[]): Promise<string | undefined> => {
    const { ok, stdout } = await runProgram("git", words, { cwd });
    return ok ? stdout : undefined;
  };
  const root = realpathSync((await git("rev-parse", "--show-toplevel")) ?? cwd);
  const branches = [
    (await git("symbolic-ref", "--short", "refs/remotes/origin/HEAD"))?.replace("origin/", "") ?? [
      "main",
      "master",
    ],
  ].flat();
  const found = await detect({ cwd, stopDir: root, strategies: ["lockfile", "packageManager-field"] });
  const lockFolder = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock"]
    .map((file) => findUp(cwd, file))
    .find((folder) => folder && isWithin(root, folder));
  const isPinned =
    !!lockFolder &&
    existsSync(path.join(lockFolder, "package.json")) &&
    !!readManifest(lockFolder).packageManager;
  const [install, runner] = commandsFor(found?.agent ?? "npm", isPinned);
  const folder = slashed(path.relative(root, cwd));
  const fullName = [name, ...folder.split("/")]
    .filter(Boolean)
    .join("-")
    .replace(/[^\w-]/g, "_");
  const blanks: Record<string, string> = {
    NAME: fullName,
    BRANCHES: JSON.stringify(branches),
    INSTALL: install,
    COMMAND: asScript(`${runner} ${shellCommand(["statebench", "ci", ...args])}`),
    FOLDER: JSON.stringify(folder || "."),
  };
  return {
    file: path.join(root, ".github/workflows", `${fullName}.yml`),
    text: readSource(inPackage("templates/workflow.yml")).replace(
      /__([A-Z]+)__/g,
      (_, blank: string) => blanks[blank] as string,
    ),
    warnings: [
      await whyNotInstallable(cwd, root),
      lockFolder
        ? undefined
        : "The project has no lockfile, which a runner needs. Install its packages, and commit the lockfile.",
    ].filter((warning) => warning !== undefined),
  };
}
