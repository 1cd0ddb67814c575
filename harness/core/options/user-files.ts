import { realpathSync, statSync } from "node:fs";
import path from "node:path";
import { UsageError } from "../support/errors.ts";
import { slashed } from "../support/paths.ts";

export interface UserFile {
  id: string;
  /** As results record it: relative to the project. */
  spec: string;
  file: string;
}

/** Finds a store or scenario file. Its id is its name. */
export function findUserFile(kind: string, typed: string, cwd: string): UserFile {
  const file = path.resolve(cwd, typed);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`There is no ${kind} file ${typed}.`);
  const { name, dir } = path.parse(file);
  const relative = slashed(path.relative(cwd, file));
  return {
    id: name === "index" ? path.basename(dir) : name,
    spec: relative.startsWith("../") || path.isAbsolute(relative) ? relative : `./${relative}`,
    file: slashed(realpathSync(file)),
  };
}

/** Drops repeats, and refuses two different things under one id. A built-in one gives way to a file. */
export function distinct<Item extends { id: string; spec: string }>(
  kind: string,
  items: readonly Item[],
): Item[] {
  const byId = new Map<string, Item>();
  const isFile = ({ spec }: Item): boolean => /^(\.|[/\\]|\w:)/.test(spec);
  const taken = items.filter(isFile).map(({ id }) => id);
  for (const given of items) {
    const item =
      !isFile(given) && taken.includes(given.id) ? { ...given, id: `${given.id}-built-in` } : given;
    const other = byId.get(item.id);
    if (other && other.spec !== item.spec) {
      throw new UsageError(
        `${other.spec} and ${item.spec} would both be the ${kind} "${item.id}". Rename one.`,
      );
    }
    byId.set(item.id, item);
  }
  return [...byId.values()];
}
