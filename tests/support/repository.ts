import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { mustRun, root, scratch, start } from "./harness.ts";

const PROJECT = [
  "bin",
  "calibration",
  "contracts",
  "harness",
  "scenarios",
  "scripts",
  "stores",
  "templates",
  ".gitignore",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "tsconfig.build.json",
];

/** A copy of the project in a git repository of its own, with nothing installed. */
export async function scratchRepository() {
  const cwd = scratch();
  for (const name of PROJECT) cpSync(path.join(root, name), path.join(cwd, name), { recursive: true });
  const git = (...args) => mustRun("git", args, { cwd });
  await git("init", "--quiet", "--initial-branch=main");
  await git("config", "user.name", "Test");
  await git("config", "user.email", "test@example.com");

  async function commit(subject) {
    await git("add", "--all");
    await git("commit", "--quiet", "--allow-empty", "--message", subject);
    return git("rev-parse", "HEAD");
  }

  /** Replaces text in a file, and returns a function that puts it back. */
  function edit(name, from, to) {
    const file = path.join(cwd, name);
    const before = readFileSync(file, "utf8");
    const after = before.replace(from, to);
    if (after === before) throw new Error(`${name} has no ${from}`);
    writeFileSync(file, after);
    return () => writeFileSync(file, before);
  }

  await commit("Start");
  const statebench = (args) =>
    start("npm", ["run", "--silent", "statebench", "--", ...args.split(" ")], { cwd }).done;
  return { cwd, git, commit, edit, statebench };
}

/** Packs a copy, since packing compiles into the folder that it packs. */
export async function packInto(folder) {
  const { cwd } = await scratchRepository();
  symlinkSync(path.join(root, "node_modules"), path.join(cwd, "node_modules"));
  await mustRun("npm", ["pack", "--pack-destination", folder], { cwd });
}

/** Makes every Zustand row select a new object on each change: one extra render a row. */
export const RENDER_EVERY_ROW = [
  "stores/zustand.ts",
  "bindHooks(selectorHooks(useAppStore, () => actions))",
  "bindHooks({ ...selectorHooks(useAppStore, () => actions), line: (id) => useAppStore((state) => state.cart.byId)[id] })",
];
