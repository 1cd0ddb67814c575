// The workflow that `init --ci` writes, and what would keep it from working on a runner.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { detect } from "package-manager-detector/detect";
import { findLockfile, installerFor } from "../../core/base/lockfile.ts";
import { UsageError } from "../../core/support/errors.ts";
import {
  findUp,
  inPackage,
  isWithin,
  type Manifest,
  readManifest,
  readSource,
  slashed,
} from "../../core/support/paths.ts";
import { runProgram } from "../../core/support/subprocess.ts";
import { shellCommand } from "../../report/format.ts";

export interface Workflow {
  file: string;
  text: string;
  warnings: string[];
}

type Lockfile = Awaited<ReturnType<typeof findLockfile>>;

const manifestIn = (folder: string): Partial<Manifest> =>
  existsSync(path.join(folder, "package.json")) ? readManifest(folder) : {};

/**
 * A runner has npm and Yarn 1. The others are the version that the project names, or else one that suits its lockfile.
 * No runner may fetch a package called statebench, which could be anybody's.
 */
function commandsFor(lockfile: Lockfile, isInParent: boolean): [install: string, runner: string] {
  if (!lockfile || lockfile.tool === "npm") return ["npm ci", "npx --no --"];
  const { name, major } = installerFor(lockfile.tool, lockfile.folder);
  if (name === "yarn") return ["yarn install --frozen-lockfile --ignore-engines", "yarn --silent"];
  // Node 25 and later come without Corepack.
  const tool = manifestIn(lockfile.folder).packageManager
    ? "npm install --global corepack && corepack enable"
    : `npm install --global ${name}@${major}`;
  return name === "pnpm"
    ? [`${tool} && pnpm install --frozen-lockfile`, "pnpm exec"]
    : [`${tool} && yarn install --immutable`, isInParent ? "yarn run --top-level" : "yarn"];
}

/** The nearest file that names the project's Node, of those that actions/setup-node reads. */
function nodeFileOf(folder: string, root: string): string | undefined {
  const names = Object.entries({
    ".nvmrc": /\S/,
    ".node-version": /\S/,
    ".tool-versions": /^node(js)?\s/m,
    "package.json": /"volta":\s*{[^}]*"node"/,
  });
  const [name] =
    names.find(
      ([one, sign]) => existsSync(path.join(folder, one)) && sign.test(readSource(path.join(folder, one))),
    ) ?? [];
  if (name) return path.join(folder, name);
  return folder === root ? undefined : nodeFileOf(path.dirname(folder), root);
}

/** The nearest package that depends on statebench, and where it takes it from. */
function dependentOf(folder: string, root: string): { folder: string; spec: string } | undefined {
  const { dependencies, devDependencies } = manifestIn(folder);
  const spec = { ...dependencies, ...devDependencies }.statebench;
  if (spec !== undefined) return { folder, spec };
  return folder === root ? undefined : dependentOf(path.dirname(folder), root);
}

async function whyNotInstallable(
  dependent: ReturnType<typeof dependentOf>,
  root: string,
): Promise<string | undefined> {
  const vendor =
    "Put the tarball that npm pack makes in the repository, as in vendor/, install it from there, and commit it.";
  if (!dependent)
    return `statebench is not among this project's dependencies, so a runner will not have it. ${vendor}`;
  const named = /^(?:(?:git\+)?file:|link:|portal:|(?=[./~]))(.+)/.exec(dependent.spec)?.[1];
  if (named === undefined) return undefined;
  const target = path.resolve(dependent.folder, named);
  if (path.isAbsolute(named) || named.startsWith("~") || !isWithin(root, target))
    return `statebench is installed from ${named}, which a runner will not have. ${vendor}`;
  return (await runProgram("git", ["check-ignore", "--quiet", target], { cwd: root })).ok
    ? `statebench is installed from ${named}, which git ignores, so a runner will not have it. Commit it with git add --force.`
    : undefined;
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
  const [lockfile, dependent, nodeFile] = [
    await findLockfile(cwd, root),
    dependentOf(cwd, root),
    nodeFileOf(cwd, root),
  ];
  const agent = lockfile ? undefined : (await detect({ cwd, stopDir: root }))?.name;
  if (agent === "bun" || agent === "deno")
    throw new UsageError(
      `A base commit's packages are installed with npm, pnpm or Yarn, and this project uses ${agent}.`,
    );
  const [install, runner] = commandsFor(
    lockfile,
    !!dependent && dependent.folder !== findUp(cwd, "package.json"),
  );
  const inRoot = (file: string): string => JSON.stringify(slashed(path.relative(root, file)) || ".");
  const folder = slashed(path.relative(root, cwd));
  const fullName = [name, ...folder.split("/")]
    .filter(Boolean)
    .join("-")
    .replace(/[^\w.-]/g, "_");
  const blanks: Record<string, string> = {
    NAME: fullName,
    BRANCHES: JSON.stringify(branches),
    NODE: nodeFile ? `node-version-file: ${inRoot(nodeFile)}` : "node-version: 22",
    INSTALL: JSON.stringify(install),
    LOCKFILE: inRoot(lockfile?.folder ?? cwd),
    COMMAND: asScript(`${runner} ${shellCommand(["statebench", "ci", ...args])}`),
    FOLDER: inRoot(cwd),
  };
  return {
    file: path.join(root, ".github/workflows", `${fullName}.yml`),
    text: readSource(inPackage("templates/workflow.yml")).replace(
      /__([A-Z]+)__/g,
      (_, blank: string) => blanks[blank] as string,
    ),
    warnings: [
      await whyNotInstallable(dependent, root),
      lockfile
        ? undefined
        : "The project has no lockfile, which a runner needs. Install its packages, and commit the lockfile.",
    ].filter((warning) => warning !== undefined),
  };
}
