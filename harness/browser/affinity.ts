import { readFile } from "node:fs/promises";
import type { CDPSession } from "puppeteer-core";
import { runProgram } from "../support/subprocess.ts";

/** The field of /proc/PID/stat, counted after the program's name, that says where a thread last ran. */
const PROCESSOR_FIELD = 36;

/**
 * Puts the main threads of all pages on one core. A thread tends to stay on its core, and the cores of a
 * shared or hybrid machine differ in speed, so two pages could otherwise differ for a whole round.
 * Only one page is active at a time, and their helper threads stay free. Linux only, where taskset exists.
 */
export async function shareOneCore(browser: CDPSession): Promise<void> {
  if (process.platform !== "linux") return;
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  const pids: number[] = [];
  for (const { id } of processInfo) {
    // A browser in a container reports ids that belong to other processes here.
    const command = await readFile(`/proc/${id}/cmdline`, "utf8").catch(() => "");
    if (command.includes("--type=renderer")) pids.push(id);
  }
  const stat = await readFile(`/proc/${Math.max(...pids)}/stat`, "utf8").catch(() => "");
  const core = stat.slice(stat.lastIndexOf(")") + 2).split(" ")[PROCESSOR_FIELD];
  if (core === undefined) return;
  for (const pid of pids) await runProgram("taskset", ["-cp", core, String(pid)], { cwd: "/" });
}
