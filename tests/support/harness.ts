import { spawn } from "node:child_process";
import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect } from "vitest";
import { measureInMemory } from "../../harness/bench/measure/measure.ts";
import { resolveContenders } from "../../harness/bench/plan/contenders.ts";
import { makePlan } from "../../harness/bench/plan/plan.ts";
import { figuresOf } from "../../harness/core/results/figures.ts";
import { Driver } from "../../harness/core/run/driver.ts";
import { packageRoot } from "../../harness/core/support/paths.ts";
import { COMPILED_CLI } from "./build-cli.ts";

export const root = packageRoot;
export const fixture = (...parts) => path.join(root, "tests/fixtures", ...parts);
export const testStore = (name) => fixture("stores", `${name}.tsx`);

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratch() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "statebench-test-")));
  folders.push(folder);
  return folder;
}

export function start(program, args, options = {}) {
  const child = spawn(program, args, { cwd: root, ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const done = new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (code) => resolve({ code, ...output })),
  );
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stderr) && resolve();
      child.stderr.on("data", look);
      look();
      done.then(() => reject(new Error(`It ended without printing ${pattern}:\n${output.stderr}`)));
    });
  return { child, done, printed };
}

export const startCli = (args, options) => start(process.execPath, [COMPILED_CLI, ...args], options);

/** Runs the real command. A string is split at its spaces. */
export const cli = (args, options) =>
  startCli(typeof args === "string" ? args.split(" ") : args, options).done;

export async function mustRun(program, args, options) {
  const { code, stdout, stderr } = await start(program, args, options).done;
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${code}:\n${stdout}\n${stderr}`);
  return stdout.trim();
}

export async function planned(request) {
  const plan = await makePlan(request, root);
  return { plan, contenders: await resolveContenders(plan, {}) };
}

export async function measured(request, { memory = false } = {}) {
  const { plan, contenders } = await planned(request);
  return Driver.use({}, (driver) => measureInMemory(driver, plan, contenders, { memory }));
}

/** One file for each name, whose default export is that export of `file`. */
export function filesFor(file, names, folder = scratch()) {
  return names.map((name) => {
    const own = path.join(folder, `${name}.ts`);
    writeFileSync(own, `export { ${name} as default } from ${JSON.stringify(file)};`);
    return own;
  });
}

export const counted = (request) => measured({ ...request, countsOnly: true });

const matches = (where) => (item) => Object.entries(where).every(([key, value]) => item[key] === value);

export const cellOf = (results, where) => results.cells.find(matches(where));
export const figureOf = (results, where) => figuresOf(results).find(matches(where));

/** Cells to expect. Every count must be the same, but the bytes that a step allocates repeat only within the gate's floor. */
export const alike = (cells) =>
  cells.map(({ counts, ...cell }) => {
    const allocatedBytes = expect.toSatisfy((bytes) => Math.abs(bytes - counts.allocatedBytes) < 2000);
    return { ...cell, counts: counts && { ...counts, allocatedBytes } };
  });

/** All that the files of a folder hold. */
export const textIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file).isFile())
    .map((file) => readFileSync(file, "latin1"))
    .join();
