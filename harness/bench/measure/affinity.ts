import { readFile } from "node:fs/promises";
import type { Browser } from "puppeteer-core";
import { sessionOf } from "../../core/browser/session.ts";
import { runProgram } from "../../core/support/subprocess.ts";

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

/** The browser's processes, and those of them that hold pages. */
async function processesOf(browser: Browser): Promise<{ all: number[]; pages: number[] }> {
  // If the browser has died, it has none, and the next call to a page says so.
  const { processInfo } = await sessionOf(browser)
    .then((session) => session.send("SystemInfo.getProcessInfo"))
    .catch(() => ({ processInfo: [] }));
  const pages: number[] = [];
  for (const { id } of processInfo) {
    const command = await readFile(`/proc/${id}/cmdline`, "utf8").catch(() => "");
    if (command.includes("--type=renderer")) pages.push(id);
  }
  // A browser in a container reports ids that belong to other processes here, and none of those is a page.
  return { all: pages.length > 0 ? processInfo.map(({ id }) => id) : [], pages };
}

const taskset = (flags: string, cores: readonly number[], pids: readonly number[]): string[] =>
  cores.length > 0 ? pids.map((pid) => `taskset ${flags} ${cores.join()} ${pid}`) : [];

const sharing = new WeakSet<Browser>();

/** One shell for all, since starting a program from Node takes several times as long. */
const inOneShell = (commands: readonly string[]): Promise<unknown> =>
  runProgram("sh", ["-c", commands.join(";")], { cwd: "/" });

/**
 * Gives the main threads of all pages one core, and the rest of the browser the others. A thread tends to stay
 * on its core, and the cores of a shared or hybrid machine differ in speed, so two pages could otherwise differ
 * for a whole round. And one page's frame is still being rasterized when the next page's turn begins.
 * Linux only, where taskset exists.
 */
export async function shareOneCore(browser: Browser): Promise<void> {
  if (process.platform !== "linux") return;
  const { all, pages } = await processesOf(browser);
  const core = await lastCoreOf(Math.max(...pages));
  if (core === undefined) return;
  sharing.add(browser);
  const others = (await allowedCores()).filter((other) => other !== core);
  await inOneShell([...taskset("-acp", others, all), ...taskset("-cp", [core], pages)]);
}

/** Undoes `shareOneCore`, also for the threads that have inherited a core since. */
export async function useAllCores(browser: Browser): Promise<void> {
  if (sharing.delete(browser))
    await inOneShell(taskset("-acp", await allowedCores(), (await processesOf(browser)).all));
}
