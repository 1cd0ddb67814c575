import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { hasCode, messageOf, UsageError } from "./errors.ts";

const PREFIX = "statebench-tmp-";
const live = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}

export function removeTempFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  live.delete(folder);
  if (live.size === 0) process.off("exit", removeAll);
}

function removeAll(): void {
  for (const folder of live) removeTempFolder(folder);
}

/** A process that was killed outright could not clean up, so the next one does it. */
function sweep(parent: string): void {
  for (const name of readdirSync(parent)) {
    const pid = name.startsWith(PREFIX) ? Number.parseInt(name.slice(PREFIX.length), 10) : Number.NaN;
    if (!(pid > 0) || isRunning(pid)) continue;
    try {
      rmSync(path.join(parent, name), { recursive: true, force: true });
    } catch {
      // Another user's.
    }
  }
}

/** A folder that lasts until it is removed or the process ends. */
export function makeTempFolder(parent: string = tmpdir()): string {
  mkdirSync(parent, { recursive: true });
  sweep(parent);
  const folder = mkdtempSync(path.join(parent, `${PREFIX}${process.pid}-`));
  if (live.size === 0) process.on("exit", removeAll);
  live.add(folder);
  return folder;
}

function makeDraft(cache: string): string {
  try {
    return makeTempFolder(cache);
  } catch (error) {
    throw new UsageError(
      `Cannot write to the cache, ${cache}: ${messageOf(error)}. Set STATEBENCH_CACHE to a folder that you can write to.`,
    );
  }
}

/** Fills a folder of the cache unless it exists. It appears whole or not at all, even when two processes race. */
export async function ensureFolder(folder: string, fill: (draft: string) => Promise<void>): Promise<string> {
  if (existsSync(folder)) return folder;
  const draft = makeDraft(path.dirname(folder));
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    removeTempFolder(draft);
  }
  return folder;
}
