import { existsSync } from "node:fs";
import path from "node:path";
import semver from "semver";
import { type StoreEntry, storeCatalog } from "../../../stores/catalog.ts";
import { distinct, findUserFile } from "../../core/options/user-files.ts";
import { unique } from "../../core/results/keys.ts";
import { UsageError } from "../../core/support/errors.ts";
import { findName, isFileName, matchName, splitStore } from "../../core/support/names.ts";
import { inPackage, readManifest } from "../../core/support/paths.ts";
import { needsOf } from "./store-file.ts";

/** A store as it was asked for, before anything is installed. Its `file` is absolute. */
export interface PlannedStore extends StoreEntry {
  spec: string;
  plugins?: string[];
  /** Whether it is a user's file that starts from a built-in store. */
  isDerived?: boolean;
}

const IDS = storeCatalog.map(({ id }) => id);

/** Only what the registry serves: a path or an address in a version would install something else. */
export function checkVersion(name: string, version: string): string {
  if (version === "" || !(semver.validRange(version) || /^[a-z][a-z0-9-]*$/.test(version))) {
    throw new UsageError(`"${version}" is not a version of ${name}. Write one such as 4, 4.5 or 4.5.7.`);
  }
  return version;
}

function builtIn(entry: StoreEntry): PlannedStore {
  const file = inPackage("stores", entry.file);
  return { ...entry, spec: entry.id, file, plugins: needsOf(file, entry.id).plugins };
}

export const floorStore = builtIn(storeCatalog.find(({ floor }) => floor) as StoreEntry);

/** A version from the registry, or `file:PATH`. */
function sourceOf(name: string, version: string, cwd: string): string {
  if (!version.startsWith("file:")) return checkVersion(name, version);
  const place = path.resolve(cwd, version.slice("file:".length));
  if (/\.(tgz|tar\.gz)$/.test(place) && existsSync(place)) return `file:${place}`;
  if (!existsSync(path.join(place, "package.json")))
    throw new UsageError(`${name}@${version} is not a package: there is no package.json in that folder.`);
  const found = readManifest(place).name;
  if (found !== name) throw new UsageError(`${name}@${version} is the package ${found}, and not ${name}.`);
  return `file:${place}`;
}

const PACKAGE_NAME = /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*$/i;

/** `zustand`, `zustand@4`, `mobx@6+mobx-react-lite@4`, `zustand@file:../zustand` or `./mine.ts+valtio@1`. */
function withVersions(
  store: PlannedStore,
  main: string | undefined,
  companions: string[],
  cwd: string,
): PlannedStore {
  if (main === undefined && companions.length === 0) return store;
  const { id, packages = [], group } = store;
  const isUsers = group === "custom";
  if (!packages[0] && !isUsers)
    throw new UsageError(`${id} uses no library, so it has no versions. For React's, use --react.`);

  const versions = new Map(main === undefined ? [] : [[packages[0] as string, main]]);
  let suffix = main === undefined ? "" : `@${main}`;
  for (const companion of companions) {
    const [, typed = "", wanted = ""] = /^(.[^@]*)@?(.*)$/.exec(companion) ?? [];
    if (isUsers && (!PACKAGE_NAME.test(typed) || /^react(-dom)?$/.test(typed)))
      throw new UsageError(
        `"${typed}" is not a package whose version a store can set. For React's, use --react.`,
      );
    const name = isUsers ? typed : matchName(`package of ${id}`, typed, packages);
    if (versions.has(name)) {
      const known = isUsers
        ? ""
        : ` The packages of ${id} are ${packages.join(" and ")}, and ${id}@VERSION sets that of ${packages[0]}.`;
      throw new UsageError(`${id}${suffix}+${companion} gives two versions of ${name}.${known}`);
    }
    versions.set(name, wanted);
    suffix += `+${name}@${wanted}`;
  }
  const sources = [...versions].map(([name, version]) => [name, sourceOf(name, version, cwd)]);
  return {
    ...store,
    id: id + suffix,
    spec: store.spec + suffix,
    title: `${store.title} (${id}${suffix})`,
    packages: unique([...packages, ...versions.keys()]),
    onDemand: { ...store.onDemand, ...Object.fromEntries(sources) },
  };
}

/** A store that starts from built-in ones needs what they need. */
function fromFile(typed: string, cwd: string): PlannedStore {
  const found = findUserFile("store", typed, cwd);
  const { plugins = [], derivesFrom } = needsOf(found.file, typed);
  const bases = derivesFrom
    .flatMap((name) => storeCatalog.find(({ file }) => file.replace(/\.tsx?$/, "") === name) ?? [])
    .map(builtIn);
  const all = unique([...plugins, ...bases.flatMap((base) => base.plugins ?? [])]);
  return {
    ...found,
    title: found.id,
    group: "custom",
    effort: 4,
    plugins: all.length > 0 ? all : undefined,
    packages: bases.flatMap((base) => base.packages ?? []),
    onDemand: Object.assign({}, ...bases.map((base) => base.onDemand)),
    lastReact: bases.find((base) => base.lastReact)?.lastReact,
    isDerived: bases.length > 0,
  };
}

function parseStore(typed: string, cwd: string): PlannedStore {
  const [first = "", ...companions] = splitStore(typed);
  if (isFileName(first) && !first.includes("@file:"))
    return withVersions(fromFile(first, cwd), undefined, companions, cwd);
  const [, name = "", version] = /^(.[^@]*)(?:@(.*))?$/.exec(first.trim()) ?? [];
  const id = matchName("store", name, IDS);
  return withVersions(
    builtIn(storeCatalog.find((entry) => entry.id === id) as StoreEntry),
    version,
    companions,
    cwd,
  );
}

export function planStores(typed: readonly string[] | undefined, cwd: string): PlannedStore[] {
  if (!typed?.length) return storeCatalog.filter(({ byDefault }) => byDefault).map(builtIn);
  const stores = typed.flatMap((name): PlannedStore[] => {
    if (findName(name, ["all"])) return storeCatalog.map(builtIn);
    if (findName(name, ["default"])) return planStores(undefined, cwd);
    return [parseStore(name, cwd)];
  });
  return distinct("store", stores);
}
