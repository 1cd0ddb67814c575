import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { UserConfig } from "vite";
import { BuildError, type Bundle, bundle, quoted } from "../../core/build/bundle.ts";
import { APP, ownerOf, packageOf } from "../../core/build/owners.ts";
import {
  findPackage,
  inPackage,
  readManifest,
  readSource,
  shortHash,
  slashed,
} from "../../core/support/paths.ts";
import { isReact } from "../../core/support/react-packages.ts";
import { drawWith } from "./store-plugins.ts";
import type { ScenarioFile, Target } from "./target.ts";

/** The files that every store and scenario shares. */
const CONTRACT_FILES = [
  "api",
  "connect",
  "model",
  "reference-model",
  "scenario-contract",
  "store-contract",
].map((name) => inPackage(`contracts/${name}.ts`));

/** The present contract that a file is a copy of, in this statebench or in a base commit's. */
export function contractFor(file: string): string | undefined {
  const isAmongContracts = existsSync(path.join(path.dirname(file), "store-contract.ts"));
  return CONTRACT_FILES.find(
    (contract) => isAmongContracts && path.basename(contract) === path.basename(file),
  );
}

function reachable({ imports }: Bundle, from: string): string[] {
  const seen = new Set([slashed(from)]);
  for (const id of seen) for (const next of imports.get(id) ?? []) seen.add(next);
  return [...seen];
}

/** A file and the project files that it imports, the contract aside. */
export function localFiles(built: Bundle, from: string): string[] {
  return reachable(built, from).filter((id) => ownerOf(id) === APP && !contractFor(id) && existsSync(id));
}

/** A hash of a scenario's own source files. */
export async function scenarioHash(
  { file, kit }: Omit<ScenarioFile, "id">,
  vite?: UserConfig,
): Promise<string> {
  const built = await bundle({
    modules: { "virtual:entry": `export { default } from ${quoted(file)};` },
    format: "es",
    plugins: kit && [drawWith(kit.file)],
    // A built-in scenario's packages are all libraries, which take long to bundle and add nothing to this.
    external: kit ? /^[@a-z][^:]*$/ : /^react(-dom)?(\/|$)/,
    vite,
  });
  return shortHash(...localFiles(built, file).map(readSource));
}

/**
 * Proves from the module graph that a bundle holds one React and the libraries that the store claims,
 * from where they were asked for. Gives the version of each package that the store or React brought in.
 */
export function proveContents(built: Bundle, contender: Target): Record<string, string> {
  const fromStore = new Set(reachable(built, contender.file));
  const folders = new Map<string, Set<string>>();
  for (const id of built.modules) {
    const owner = packageOf(id.replace("\0", ""));
    if (!owner || !(isReact(owner.name) || fromStore.has(id))) continue;
    folders.set(owner.name, (folders.get(owner.name) ?? new Set<string>()).add(owner.folder));
  }

  for (const name of ["react", "react-dom", ...contender.packages]) {
    const copies = [...(folders.get(name) ?? [])];
    if (copies.length !== 1) {
      throw new BuildError(
        `The bundle of ${contender.id} must hold one copy of ${name}, and holds ${copies.length}`,
      );
    }
    const from = contender.resolveFrom[name];
    const wanted = from && findPackage(name, from);
    if (from && (!wanted || slashed(realpathSync(wanted)) !== copies[0])) {
      throw new BuildError(
        `The bundle of ${contender.id} holds another copy of ${name} than the one asked for`,
      );
    }
  }
  return Object.fromEntries(
    [...folders.keys()].sort().map((name) => {
      const versions = [...(folders.get(name) ?? [])].map((folder) => readManifest(folder).version);
      return [name, versions.sort().join(", ")];
    }),
  );
}
