// Installs another commit's packages as its lockfile says, with the tool that wrote it and no scripts.
import { copyFileSync, existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import { detect } from "package-manager-detector/detect";
import { type InstallHooks, installPackages, runNpm } from "../build/install.ts";
import { UsageError } from "../support/errors.ts";
import { findUp, isWithin, readManifest, readSource } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

const LOCKFILES = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", npm: "package-lock.json" };
type Tool = keyof typeof LOCKFILES;

export interface Installer {
  /** The package that holds the tool, and the majors of it that read this lockfile. */
  name: string;
  major: number;
  suits(major: number): boolean;
  args: string[];
}

/** The release of pnpm or Yarn that leaves the lockfile in `folder` as it is. */
export function installerFor(tool: "pnpm" | "yarn", folder: string): Installer {
  const lockfile = readSource(path.join(folder, LOCKFILES[tool]));
  if (tool === "pnpm") {
    const format = Number(/lockfileVersion: '?(\d+)/.exec(lockfile)?.[1]);
    const major = format < 9 ? format + 2 : 10;
    const suits = (found: number): boolean => (format < 9 ? found === major : found >= 9);
    return { name: "pnpm", major, suits, args: ["install", "--frozen-lockfile", "--ignore-scripts"] };
  }
  const format = Number(/^__metadata:\s+version: (\d+)/m.exec(lockfile)?.[1]);
  if (format) {
    const major = format <= 4 ? 2 : format <= 6 ? 3 : 4;
    const args = ["install", "--immutable", major === 2 ? "--skip-builds" : "--mode=skip-build"];
    return { name: "@yarnpkg/cli-dist", major, suits: (found) => Math.min(found, 4) === major, args };
  }
  const args = ["install", "--frozen-lockfile", "--ignore-scripts", "--ignore-engines", "--non-interactive"];
  return { name: "yarn", major: 1, suits: (found) => found === 1, args };
}

async function runInstaller(
  tool: "pnpm" | "yarn",
  cwd: string,
  what: string,
  hooks: InstallHooks,
): Promise<void> {
  const { name, major, suits, args } = installerFor(tool, cwd);
  // The bundler needs real folders, and the app's development packages.
  const env = { ...process.env, NODE_ENV: "development", YARN_NODE_LINKER: "node-modules" };
  const options = { cwd, env, signal: hooks.signal };
  let program: string = tool;
  if (!suits(Number.parseInt((await runProgram(tool, ["--version"], options)).stdout, 10))) {
    const [pinnedTool, pinned] = readManifest(cwd).packageManager?.split(/[@+]/) ?? [];
    const version = pinnedTool === tool && pinned ? pinned : String(major);
    program = path.join(await installPackages({ [name]: version }, hooks), "node_modules/.bin", tool);
  }
  const { ok, stdout, stderr } = await runProgram(program, args, options);
  hooks.signal?.throwIfAborted();
  if (!ok) throw new UsageError(`Could not install ${what}: ${tool} failed:\n${stderr || stdout}`);
}

/** A tarball, or a folder outside the repository, that a manifest names by path is in no commit. */
function linkLocalPackages(folder: string, tree: string, original: (file: string) => string): void {
  if (!existsSync(path.join(folder, "package.json"))) return;
  const { dependencies, devDependencies } = readManifest(folder);
  for (const spec of Object.values({ ...dependencies, ...devDependencies })) {
    const named = /^(?:file|link):(.+)/.exec(spec)?.[1];
    const target = named && !path.isAbsolute(named) && path.resolve(folder, named);
    if (!target || existsSync(target) || (isWithin(tree, target) && !/\.(tgz|tar\.gz)$/.test(target)))
      continue;
    if (!existsSync(original(target))) continue;
    mkdirSync(path.dirname(target), { recursive: true });
    // On Windows only a folder can be linked without special rights.
    if (statSync(original(target)).isDirectory()) symlinkSync(original(target), target, "junction");
    else copyFileSync(original(target), target);
  }
}

/** The nearest lockfile from `project` up to `top`, and the tool that wrote it. */
export async function findLockfile(
  project: string,
  top: string,
): Promise<{ tool: Tool; folder: string } | undefined> {
  const found = (Object.keys(LOCKFILES) as Tool[])
    .map((tool) => ({ tool, folder: findUp(project, LOCKFILES[tool]) ?? "" }))
    .filter(({ folder }) => folder && isWithin(top, folder))
    .sort((a, b) => b.folder.length - a.folder.length);
  const folder = found[0]?.folder;
  const preferred = folder && (await detect({ cwd: folder, stopDir: folder }))?.name;
  return found.find((entry) => entry.folder === folder && entry.tool === preferred) ?? found[0];
}

/** `project` is a folder of the copy in `tree`. `original` gives the real path behind one of the copy's. */
export async function installLockfile(
  { tree, project, commit }: { tree: string; project: string; commit: string },
  original: (file: string) => string,
  hooks: InstallHooks,
): Promise<void> {
  const found = await findLockfile(project, tree);
  if (!found) {
    const manifest = findUp(project, "package.json");
    const { dependencies, devDependencies } =
      manifest && isWithin(tree, manifest) ? readManifest(manifest) : ({} as never);
    if (Object.keys({ ...dependencies, ...devDependencies }).length === 0) return;
    throw new UsageError(
      `--against installs a commit's packages, and ${commit.slice(0, 12)} has no package-lock.json, pnpm-lock.yaml or yarn.lock.`,
    );
  }

  const { tool, folder } = found;
  for (const manifest of [folder, project]) linkLocalPackages(manifest, tree, original);
  const what = `the packages of ${commit.slice(0, 12)}`;
  hooks.onInstall?.(what);
  if (tool === "npm") await runNpm(what, ["ci", "--include=dev"], folder, hooks.signal);
  else await runInstaller(tool, folder, what, hooks);
}
