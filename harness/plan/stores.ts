import semver from "semver";
import { type StoreEntry, storeCatalog } from "../../stores/catalog.ts";
import { UsageError } from "../support/errors.ts";
import { inPackage } from "../support/paths.ts";
import { findName, isFileName, matchName } from "./names.ts";
import { distinct, findUserFile } from "./user-files.ts";

/** A store as it was asked for, before anything is installed. Its `file` is absolute. */
export interface PlannedStore extends StoreEntry {
  spec: string;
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
  return { ...entry, spec: entry.id, file: inPackage("stores", entry.file) };
}

export const floorStore = builtIn(storeCatalog.find(({ floor }) => floor) as StoreEntry);

/** `zustand`, `zustand@4`, or with a version for a companion too: `mobx@6+mobx-react-lite@4`. */
function parseBuiltIn(typed: string): PlannedStore {
  const [main = "", ...companions] = typed.split("+");
  const [, name = "", version] = /^(.[^@]*)(?:@(.*))?$/.exec(main) ?? [];
  const id = matchName("store", name, IDS);
  const store = builtIn(storeCatalog.find((entry) => entry.id === id) as StoreEntry);
  if (version === undefined && companions.length === 0) return store;

  const packages = store.packages ?? [];
  if (!packages[0])
    throw new UsageError(`${id} uses no library, so it has no versions. For React's, use --react.`);
  const onDemand = { ...store.onDemand };
  const versioned = new Set(version === undefined ? [] : [packages[0]]);
  let spec = id;
  if (version !== undefined) {
    onDemand[packages[0]] = checkVersion(packages[0], version);
    spec += `@${version}`;
  }
  for (const companion of companions) {
    const [, typedPackage = "", wanted = ""] = /^(.[^@]*)@?(.*)$/.exec(companion) ?? [];
    const name = matchName(`package of ${id}`, typedPackage, packages);
    if (versioned.has(name)) {
      throw new UsageError(
        `${typed} gives two versions of ${name}. The packages of ${id} are ${packages.join(" and ")}, and ${id}@VERSION sets that of ${packages[0]}.`,
      );
    }
    versioned.add(name);
    onDemand[name] = checkVersion(name, wanted);
    spec += `+${name}@${wanted}`;
  }
  return { ...store, id: spec, spec, onDemand, title: `${store.title} (${spec})` };
}

export function planStores(typed: readonly string[] | undefined, cwd: string): PlannedStore[] {
  if (!typed?.length) return storeCatalog.filter(({ byDefault }) => byDefault).map(builtIn);
  const stores = typed.flatMap((name): PlannedStore[] => {
    if (findName(name, ["all"])) return storeCatalog.map(builtIn);
    if (findName(name, ["default"])) return planStores(undefined, cwd);
    if (!isFileName(name)) return [parseBuiltIn(name.trim())];
    const found = findUserFile("store", name, cwd, IDS);
    return [{ ...found, title: found.id, group: "custom", effort: 4 }];
  });
  return distinct("store", stores);
}
