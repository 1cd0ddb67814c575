// Runs `npm ci` when node_modules does not match the lockfile, so that no command needs an earlier step.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);

function readJson(file) {
  try {
    return JSON.parse(readFileSync(new URL(file, root), "utf8"));
  } catch {
    return undefined;
  }
}

const isComplete = Object.entries(readJson("package-lock.json").packages).every(
  ([folder, { version, optional }]) =>
    !folder || optional || readJson(`${folder}/package.json`)?.version === version,
);

if (!isComplete) {
  console.error("Installing dependencies");
  // npm's output goes to stderr, since stdout is for results. The log level undoes `npm run --silent`.
  const { status } = spawnSync(
    "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error",
    {
      cwd: root,
      shell: true,
      stdio: ["ignore", 2, 2],
    },
  );
  process.exitCode = status === 0 ? 0 : 2;
}
