// The base commit, checked out and installed beside the work tree.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { InstallHooks } from "../build/install.ts";
import type { Results, Settings } from "../results/schema.ts";
import { UsageError } from "../support/errors.ts";
import { makeTempFolder, removeTempFolder } from "../support/folders.ts";
import { isCheckout, isWithin, packageRoot, slashed } from "../support/paths.ts";
import { type BaseRef, checkOut, shareIgnoredEnv } from "./checkout.ts";
import { installLockfile } from "./lockfile.ts";

export interface BaseCopy {
  isInRepository(file: string): boolean;
  /** The commit's version of a file of the work tree. A file from outside the repository is itself. */
  inBase(file: string): string;
  remove(): void;
}

/** Also for a file that has yet to be built. */
const realPath = (file: string): string =>
  existsSync(file) ? realpathSync(file) : path.join(realPath(path.dirname(file)), path.basename(file));

/** `project` is the folder of the work tree whose packages are needed. */
export async function copyOfBase(ref: BaseRef, project: string, hooks: InstallHooks): Promise<BaseCopy> {
  const scratch = makeTempFolder();
  const remove = (): void => removeTempFolder(scratch);
  // The copy keeps the repository's whole path, so that a relative path which leaves it has somewhere to go.
  const { root } = path.parse(ref.repository);
  const mirror = path.join(realpathSync(scratch), "tree");
  const tree = path.join(mirror, path.relative(root, ref.repository));
  const isInRepository = (file: string): boolean => isWithin(ref.repository, realPath(file));
  // An installed statebench is the instrument, so both sides use its present files.
  const inBase = (file: string): string =>
    isInRepository(file) && (isCheckout || !isWithin(packageRoot, file))
      ? slashed(path.join(tree, path.relative(ref.repository, realPath(file))))
      : file;
  try {
    await checkOut(ref, tree, path.join(scratch, "index"));
    const original = (file: string): string => path.join(root, path.relative(mirror, file));
    await installLockfile(
      { tree, project: isInRepository(project) ? inBase(project) : tree, commit: ref.commit },
      original,
      hooks,
    );
    await shareIgnoredEnv(project, inBase(project));
  } catch (error) {
    remove();
    throw error;
  }
  return { isInRepository, inBase, remove };
}

/** What a run records of a base that could not be set up. Without --allow-missing, that ends the run. */
export function recordOfMissingBase(
  error: unknown,
  { commit }: BaseRef,
  { allowMissing, accept }: Settings,
): NonNullable<Results["against"]> {
  if (!(error instanceof UsageError)) throw error;
  if (allowMissing || accept) return { commit, failure: error.message };
  throw new UsageError(
    `The base commit could not be set up. If this change repairs it, pass --allow-missing. ${error.message}`,
  );
}
