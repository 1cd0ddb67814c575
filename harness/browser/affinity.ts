import { readFile } from "node:fs/promises";
import type { CDPSession } from "puppeteer-core";
import { runProgram } from "../support/subprocess.ts";

/** The field of /proc/PID/stat, counted after the program's name, that says where a thread last ran. */
const PROCESSOR_FIELD = 36;

/** The cores that this process may use, from a list such as "0-3,8". */
async function allowedCores(): Promise<number[]> {
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(await readFile("/proc/self/status", "utf8"))?.[1] ?? "";
  return list.split(",").flatMap((range) => {
    const [from = 0, to = from] = range.split("-").map(Number);
    return Array.from({ length: to - from + 1 }, (_, index) => from + index);
  });
}

async function lastCoreOf(pid: number): Promise<number | undefined> {
  const stat = await readFile(`/proc/${pid}/stat`, "utf8").catch(() => "");
  const core = stat.slice(stat.lastIndexOf(")") + 2).split(" ")[PROCESSOR_FIELD];
  return core === undefined ? undefined : Number(core);
}

async function rendererPids(browser: CDPSession): Promise<number[]> {
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  const pids: number[] = [];
  for (const { id } of processInfo) {
    // A browser in a container reports ids that belong to other processes here.
    const command = await readFile(`/proc/${id}/cmdline`, "utf8").catch(() => "");
    if (command.includes("--type=renderer")) pids.push(id);
  }
  return pids;
}

/** One shell for all, since starting a program from Node takes several times as long. */
const taskset = (flags: string, cores: readonly number[], pids: readonly number[]): Promise<unknown> =>
  runProgram("sh", ["-c", pids.map((pid) => `taskset ${flags} ${cores.join()} ${pid}`).join(";")], {
    cwd: "/",
  });

/**
 * Puts the main threads of all pages on one core. A thread tends to stay on its core, and the cores of a
 * shared or hybrid machine differ in speed, so two pages could otherwise differ for a whole round.
 * Only one page is active at a time, and their helper threads stay free. Linux only, where taskset exists.
 */
export async function shareOneCore(browser: CDPSession): Promise<void> {
  if (process.platform !== "linux") return;
  const pids = await rendererPids(browser);
  const core = await lastCoreOf(Math.max(...pids));
  if (core !== undefined) await taskset("-cp", [core], pids);
}

/** Undoes `shareOneCore`, also for the threads that have inherited the core since. */
export async function useAllCores(browser: CDPSession): Promise<void> {
  if (process.platform === "linux") await taskset("-acp", await allowedCores(), await rendererPids(browser));
}
