import { readdirSync } from "node:fs";
import os from "node:os";
import type { KindName } from "../metrics.ts";
import { type Environment, FORMAT, FORMAT_VERSION, type Git, type ResultsOf } from "../results/schema.ts";
import { inPackage, packageRoot, readManifest, readSource, shortHash } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";

/** What measures today. docs/results.md says what each version is. */
export const METHOD = { steps: 2, statistics: 7 };

function describeEnvironment(browser: string): Environment {
  return {
    statebench: readManifest(packageRoot).version,
    node: process.versions.node,
    browser,
    os: `${os.type()} ${os.release()} ${os.arch()}`,
    cpu: os.cpus()[0]?.model.trim() ?? "unknown",
    cores: os.availableParallelism(),
    memoryGb: Math.round(os.totalmem() / 2 ** 30),
  };
}

async function describeGit(cwd: string): Promise<Git | undefined> {
  const log = await runProgram("git", ["log", "-1", "--no-show-signature", "--format=%H%n%cI%n%s"], { cwd });
  if (!log.ok) return undefined;
  const [commit = "", committedAt = "", subject = ""] = log.stdout.split("\n");
  const changes = await runProgram(
    "git",
    ["--no-optional-locks", "status", "--porcelain", "--untracked-files=no"],
    { cwd },
  );
  // The log of a shallow clone hides the parent.
  const parent = /^parent (\w+)/m.exec(
    (await runProgram("git", ["cat-file", "commit", "HEAD"], { cwd })).stdout.split("\n\n")[0] ?? "",
  )?.[1];
  return { commit, parent, subject, committedAt, dirty: changes.stdout !== "" };
}

/** Of all the harness, so that no file which decides what a sample means can be forgotten. */
function harnessHash(): string {
  const files = ["contracts", "harness"].flatMap((folder) =>
    readdirSync(inPackage(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.tsx?$/.test(name))
      .map((name) => inPackage(folder, name)),
  );
  return shortHash(...files.sort().map(readSource));
}

/** Results that say where they come from, and hold no measurement yet. */
export async function emptyResults<Kind extends KindName>(
  kind: Kind,
  browser: string,
  cwd: string,
  command: string[],
): Promise<Omit<ResultsOf<Kind>, "settings">> {
  return {
    format: FORMAT,
    version: FORMAT_VERSION,
    kind,
    startedAt: new Date().toISOString(),
    seconds: 0,
    timingSeconds: 0,
    partial: true,
    commands: [command],
    environment: describeEnvironment(browser),
    git: await describeGit(cwd),
    harnessHash: harnessHash(),
    method: METHOD,
    stores: [],
    scenarios: [],
    comparisons: [],
    cells: [],
    incidents: [],
  } as never;
}
