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

const PLAIN = "--scenario theme,counter,cart --operation toggle,increment,update-quantity";
const LISTS = "--scenario cart-mui,form-mui,ticker-mui --operation update-quantity,type,tick";
const cells = (selection) => `run --store all ${selection}`;

// The report's first screen gets most of the rounds. Memory is weighed at each kit's usual size only. A burst needs
// pages of its own, to get `early-ms`.
const PARTS = {
  plain: cells(`${PLAIN},stream --size 1000 --max-time 1000`),
  mui: cells("--scenario theme-mui,cart-mui --operation toggle,update-quantity --size 100 --max-time 560"),
  "mui-others": cells("--scenario form-mui,ticker-mui --operation type,tick --size 100 --max-time 300"),
  burst: cells("--scenario counter --operation burst --size 1000 --skip-memory --max-time 130"),
  "plain-small": cells(`${PLAIN} --size 100 --skip-memory --max-time 380`),
  "plain-large": cells(`${PLAIN} --size 5000 --skip-memory --max-time 400`),
  "mui-small": cells(`${LISTS} --size 10 --size 30 --skip-memory --max-time 780`),
  claims: "claims",
  concurrent: "concurrent --store all",
};

const folders = Object.entries(PARTS).map(([name, command]) => {
  const folder = `reports/parts-${git("rev-parse", "--short", "HEAD")}/${name}`;
  const file = `${folder}/results.json`;
  const earlier = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  if (earlier?.partial && earlier.settings) statebench("run", "--resume", folder);
  else if (!earlier || earlier.partial) statebench(...command.split(" "), "--out", folder);
  return folder;
});

rmSync("reports/reference", { recursive: true, force: true });
statebench("merge", ...folders, "--out", "reports/reference");
