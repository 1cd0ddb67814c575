import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { hasCode, messageOf, UsageError } from "../support/errors.ts";
import { isRunning } from "../support/folders.ts";
import { isForeign, isOurs, recordedIn } from "./ownership.ts";

/** A folder that this process alone writes to. */
export interface OutFolder {
  path: string;
  /** Replaces a file whole or not at all. */
  write(name: string, content: string | Uint8Array): void;
  /** Removes what an earlier run wrote in these files and folders, and leaves anything else. */
  clear(...names: string[]): void;
  /** Also removes the folder if it was made for a run that wrote nothing. */
  release(): void;
}

/** The file is replaced only by one that was written to its end. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const draft = path.join(path.dirname(file), `.statebench-${process.pid}.tmp`);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(draft, content, { flush: true });
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new UsageError(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

/** The files of a run that follow from its results. */
export const REPORTS = [
  "results.csv",
  "causes.csv",
  "fixes.csv",
  "what-if.csv",
  "report.md",
  "report-details.md",
  "report.html",
  "charts",
];

export function refuseForeign(file: string): void {
  if (isForeign(file)) {
    throw new UsageError(
      `Cannot write ${file}: statebench did not make what is there. Choose another place with --out.`,
    );
  }
}

function newFolder(parent: string): string {
  mkdirSync(parent, { recursive: true });
  const stamp = new Date().toISOString().slice(0, 19).replace("T", "_").replaceAll(":", "-");
  for (let attempt = 1; ; attempt++) {
    const folder = path.join(parent, attempt === 1 ? stamp : `${stamp}_${attempt}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
  }
}

const FILLING_MS = 200;

function lock(file: string): void {
  try {
    writeFileSync(file, String(process.pid), { flag: "wx" });
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    // An empty lock is one that its owner is about to fill, or else one that a full disk left.
    if (statSync(file).size === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FILLING_MS);
    const owner = Number(readFileSync(file, "utf8"));
    if (owner > 0 && isRunning(owner)) {
      throw new Error(`another run (process ${owner}) is writing there. If it is not, delete ${file}`);
    }
    rmSync(file, { force: true });
    lock(file);
  }
}

/** Takes the named folder, or a new one under reports/. It fails now if it cannot be written. */
export function claimOutFolder(named: string | undefined, cwd: string): OutFolder {
  let folder = path.resolve(cwd, named ?? "reports");
  if (named !== undefined && existsSync(folder) && statSync(folder).isDirectory()) {
    for (const name of ["results.json", ...REPORTS]) {
      const file = path.join(folder, name);
      if (name !== "charts" || !statSync(file, { throwIfNoEntry: false })?.isDirectory()) refuseForeign(file);
    }
  }
  try {
    if (named === undefined) folder = newFolder(folder);
    else mkdirSync(folder, { recursive: true });
    lock(path.join(folder, ".lock"));
  } catch (error) {
    throw new UsageError(`Cannot write to ${folder}: ${messageOf(error)}.`);
  }
  const written = new Set<string>();
  const recorded = recordedIn(folder);
  return {
    path: folder,
    write(name, content) {
      if (!written.has(name) && !recorded.has(name)) refuseForeign(path.join(folder, name));
      writeAtomically(path.join(folder, name), content);
      written.add(name);
    },
    clear(...names) {
      const within = [...recorded].filter((file) => names.includes(path.posix.dirname(file)));
      for (const name of [...within, ...names.filter((one) => isOurs(path.join(folder, one)))])
        if (!written.has(name)) rmSync(path.join(folder, name), { force: true });
    },
    release: () =>
      rmSync(named === undefined && written.size === 0 ? folder : path.join(folder, ".lock"), {
        force: true,
        recursive: true,
      }),
  };
}
