// `npm run reference`: makes reports/reference. Run it again after an interruption, and it goes on
// from where it was.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";

const git = (...args) => execFileSync("git", args, { encoding: "utf8" }).trim();

if (git("status", "--porcelain") !== "") {
  console.error("error: the reference run must be of a clean commit. Commit or stash your changes.");
  process.exit(2);
}

function statebench(...args) {
  const { status } = spawnSync(process.execPath, ["bin/statebench.js", ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 2);
}

// Ctrl-C reaches the command too. This process waits for it to save its results.
process.on("SIGINT", () => {});

const PARTS = {
  cells:
    "run --store all --scenario theme,counter,cart,form,ticker --size 100,1000,5000 --precision 10 --max-time 3300",
  concurrent: "concurrent --store all",
  claims: "claims",
};

const folders = Object.entries(PARTS).map(([name, command]) => {
  const folder = `reports/reference-${git("rev-parse", "--short", "HEAD")}/${name}`;
  const file = `${folder}/results.json`;
  const earlier = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  if (earlier?.partial && earlier.settings) statebench("run", "--resume", folder);
  else if (!earlier || earlier.partial) statebench(...command.split(" "), "--out", folder);
  return folder;
});

rmSync("reports/reference", { recursive: true, force: true });
statebench("merge", ...folders, "--out", "reports/reference");
