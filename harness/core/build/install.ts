import { writeFileSync } from "node:fs";
import path from "node:path";
import { UsageError } from "../support/errors.ts";
import { ensureFolder, makeTempFolder } from "../support/folders.ts";
import { cacheFolder, shortHash } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

/** The registry could not be reached, so nothing is known to be wrong with what was asked for. */
export class Offline extends UsageError {}

export interface InstallHooks {
  signal?: AbortSignal;
  onInstall?(what: string): void;
}

/** No install scripts, and no peers: the one React of a bundle is chosen elsewhere. */
const NPM_FLAGS = [
  "--ignore-scripts",
  // `npm run --silent` would otherwise pass its silence on, and hide the cause of a failure.
  "--loglevel=error",
  "--no-audit",
  "--no-fund",
  "--fetch-retries=1",
  "--fetch-retry-mintimeout=1000",
];

const NETWORK = /\b(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT|ENETUNREACH|ENOTCACHED)\b/;

function causeOf(stderr: string): string {
  const missing = /No matching version found for (\S+?)\.?$/m.exec(stderr);
  if (missing) return `the version ${missing[1]} does not exist`;
  if (/\bE404\b/.test(stderr)) return "the registry has no such package";
  const network = NETWORK.exec(stderr);
  if (network)
    return `the npm registry cannot be reached (${network[1]}). Check the network and npm's proxy settings`;
  return `npm failed:\n${stderr}`;
}

export async function runNpm(what: string, args: string[], cwd: string, signal?: AbortSignal): Promise<void> {
  const { ok, stderr } = await runProgram("npm", [...args, ...NPM_FLAGS, "--prefix", cwd], { cwd, signal });
  signal?.throwIfAborted();
  if (!ok)
    throw new (NETWORK.test(stderr) ? Offline : UsageError)(`Could not install ${what}: ${causeOf(stderr)}.`);
}

/**
 * A cache folder whose node_modules holds the packages. A range is resolved once, when it is first
 * asked for, so that later runs need no network and measure the same version. A local package is
 * never cached, so that a rebuilt one is picked up.
 */
export function installPackages(versions: Record<string, string>, hooks: InstallHooks = {}): Promise<string> {
  const what = Object.entries(versions)
    .map(([name, version]) => `${name}@${version}`)
    .sort()
    .join(" ");
  async function fill(folder: string): Promise<void> {
    hooks.onInstall?.(what);
    writeFileSync(
      path.join(folder, "package.json"),
      JSON.stringify({ private: true, dependencies: versions }),
    );
    // A local package is copied and not linked, so that it finds the bundle's React and not its own.
    await runNpm(what, ["install", "--legacy-peer-deps", "--install-links"], folder, hooks.signal);
  }
  if (!Object.values(versions).some((version) => version.startsWith("file:")))
    return ensureFolder(
      cacheFolder("packages", `${what.replace(/[^\w.]+/g, "-").slice(0, 40)}-${shortHash(what)}`),
      fill,
    );
  const folder = makeTempFolder();
  return fill(folder).then(() => folder);
}
