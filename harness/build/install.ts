import { writeFileSync } from "node:fs";
import path from "node:path";
import { UsageError } from "../support/errors.ts";
import { ensureFolder } from "../support/folders.ts";
import { cacheFolder, shortHash } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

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

function causeOf(stderr: string): string {
  const missing = /No matching version found for (\S+?)\.?$/m.exec(stderr);
  if (missing) return `the version ${missing[1]} does not exist`;
  if (/\bE404\b/.test(stderr)) return "the registry has no such package";
  const network = /\b(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT|ENETUNREACH|ENOTCACHED)\b/.exec(
    stderr,
  );
  if (network)
    return `the npm registry cannot be reached (${network[1]}). Check the network and npm's proxy settings`;
  return `npm failed:\n${stderr}`;
}

export async function runNpm(what: string, args: string[], cwd: string, signal?: AbortSignal): Promise<void> {
  const { ok, stderr } = await runProgram("npm", [...args, ...NPM_FLAGS, "--prefix", cwd], { cwd, signal });
  signal?.throwIfAborted();
  if (!ok) throw new UsageError(`Could not install ${what}: ${causeOf(stderr)}.`);
}

/**
 * A cache folder whose node_modules holds the packages. A range is resolved once, when it is first
 * asked for, so that later runs need no network and measure the same version.
 */
export function installPackages(versions: Record<string, string>, hooks: InstallHooks = {}): Promise<string> {
  const what = Object.entries(versions)
    .map(([name, version]) => `${name}@${version}`)
    .sort()
    .join(" ");
  const folder = cacheFolder("packages", `${what.replace(/[^\w.]+/g, "-").slice(0, 40)}-${shortHash(what)}`);
  return ensureFolder(folder, async (draft) => {
    hooks.onInstall?.(what);
    writeFileSync(
      path.join(draft, "package.json"),
      JSON.stringify({ private: true, dependencies: versions }),
    );
    await runNpm(what, ["install", "--legacy-peer-deps"], draft, hooks.signal);
  });
}
