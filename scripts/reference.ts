// `npm run reference`: makes reports/reference. Run it again after an interruption, and it goes on from where it was.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { geometricMean, median } from "simple-statistics";
import { supervised, tell } from "../harness/cli/console.ts";
import { comparisonName } from "../harness/core/results/keys.ts";
import { readResults } from "../harness/core/results/read.ts";
import type { Results } from "../harness/core/results/schema.ts";
import { turnsOf } from "../harness/core/stats/samples.ts";
import { type RunOptions, resume, run } from "../harness/run.ts";
import { storeCatalog } from "../stores/catalog.ts";

const git = (...args: string[]): string => execFileSync("git", args, { encoding: "utf8" }).trim();
const statebench = (...args: string[]): unknown =>
  execFileSync(process.execPath, ["bin/statebench.js", ...args], { stdio: "inherit" });

if (git("status", "--porcelain") !== "") {
  tell("error: the reference run must be of a clean commit. Commit or stash your changes.");
  process.exit(2);
}

const PARTS_FOLDER = `reports/parts-${git("rev-parse", "--short", "HEAD")}`;
const MEMOIZED = storeCatalog.flatMap(({ id, byDefault, floor }) =>
  byDefault && !floor ? [`${id}+memo@none`, `${id}+memo@compiler`] : [],
);

const cells = (
  stores: string[],
  scenarios: string,
  operations: string,
  size: number,
  rest: RunOptions,
): RunOptions => ({
  stores,
  scenarios: scenarios.split(","),
  operations: operations.split(","),
  sizes: [size],
  // Every round narrows the intervals, so a part uses all of its time.
  precision: 1,
  ...rest,
});
const [EVERY, NINE] = [["all", ...MEMOIZED], ["default"]];
const timed = (maxTime: number): RunOptions => ({ maxTime, skipMemory: true });
const MAINS = ["theme,counter,cart", "toggle,increment,update-quantity"] as const;
const TYPING = "type,type-transition,type-deferred";
const OTHERS = "mount,parent-render,burst,update-many,add-line,remove-line,clear,reset";

// Times are paired within a part alone, so each comparison is in one. They are short, since one may be measured again.
const PARTS: Record<string, RunOptions> = {
  theme: cells(EVERY, "theme", "toggle", 1000, { maxTime: 190 }),
  counter: cells(EVERY, "counter", "increment,stream", 1000, { maxTime: 230 }),
  cart: cells(EVERY, "cart", "update-quantity", 1000, { maxTime: 190 }),
  "cart-mui": cells(EVERY, "cart-mui", "update-quantity", 100, { maxTime: 340 }),
  "search-mui": cells([...NINE, ...MEMOIZED], "search-mui", TYPING, 100, timed(1)),
  search: cells(NINE, "search", TYPING, 1000, timed(1)),
  // The advisor needs to know of every store whether it blocks a transition.
  "search-counts": cells(["all"], "search", TYPING, 100, { countsOnly: true }),
  lists: cells(NINE, "form,ticker", "type,tick,stream", 1000, timed(70)),
  others: cells(NINE, "theme,counter,cart,form,ticker", OTHERS, 1000, timed(170)),
  small: cells(NINE, ...MAINS, 100, timed(75)),
  large: cells(NINE, ...MAINS, 5000, timed(120)),
  mui: cells(
    NINE,
    "theme-mui,counter-mui,form-mui,ticker-mui",
    "toggle,increment,type,tick",
    100,
    timed(200),
  ),
  "mui-small": cells(NINE, "cart-mui,form-mui,ticker-mui", "update-quantity,type,tick", 10, timed(90)),
  "mui-large": cells(NINE, "cart-mui", "update-quantity", 300, timed(1)),
  "mui-counts": cells(NINE, "theme-mui,counter-mui,cart-mui,form-mui,ticker-mui", `${OTHERS},stream`, 100, {
    countsOnly: true,
  }),
};
const CHECKS = ["claims", "concurrent --store all", "hydration --store all"];

/** A part that ran at under this share of the best speed seen is measured again, this many times at most. */
const LEAST_SHARE = 2 / 3;
const MOST_REPEATS = 2;
const REFERENCE = "reports/reference";

async function measure(name: string, repeat: number): Promise<string> {
  const folder = `${PARTS_FOLDER}/${name}-${repeat}`;
  const { results } = await supervised({}, (options) =>
    existsSync(`${folder}/results.json`)
      ? resume(folder, options)
      : run({ ...PARTS[name], ...options, out: folder }),
  );
  if (results.partial) process.exit();
  return folder;
}

/** For each comparison, `floor`'s time in each round of new pages. It does the same work in every run. */
const paceOf = ({ cells }: Results): Map<string, number[]> =>
  new Map(
    cells
      .filter(({ store }) => store === "floor")
      .map((cell) => [
        comparisonName(cell),
        cell.rounds
          .map((round) => [...turnsOf("early-ms", round), ...turnsOf("input-ms", round)])
          .flatMap((times) => (times.length > 0 ? median(times) : [])),
      ]),
  );

/** Each run's typical speed, as a share of the best round's in any of them, or in the last reference on this processor. */
function sharesOf(folders: readonly string[]): number[] {
  const runs = folders.map((folder) => readResults(folder));
  const last = existsSync(REFERENCE) ? [readResults(REFERENCE)] : [];
  const seen = [
    ...runs,
    ...last.filter(({ environment }) => environment.cpu === runs[0]?.environment.cpu),
  ].map(paceOf);
  return runs.map((one) => {
    const shares = [...paceOf(one)].flatMap(([name, times]) =>
      times.length > 0 ? Math.min(...seen.flatMap((pace) => pace.get(name) ?? [])) / median(times) : [],
    );
    return shares.length > 0 ? geometricMean(shares) : 1;
  });
}

const kept: { name: string; folder: string; share: number; runs: number }[] = [];
for (const name of Object.keys(PARTS)) {
  const folders: string[] = [];
  do folders.push(await measure(name, folders.length));
  while (Math.max(...sharesOf(folders)) < LEAST_SHARE && folders.length <= MOST_REPEATS);
  const shares = sharesOf(folders);
  const share = Math.max(...shares);
  kept.push({ name, folder: folders[shares.indexOf(share)] as string, share, runs: folders.length });
  tell(`${name}: at ${Math.round(100 * share)}% of the best speed seen`);
}

const checks = CHECKS.map((command) => {
  const folder = `${PARTS_FOLDER}/${command.split(" ")[0]}`;
  const file = `${folder}/results.json`;
  if (!existsSync(file) || JSON.parse(readFileSync(file, "utf8")).partial)
    statebench(...command.split(" "), "--out", folder);
  return folder;
});

const folders = kept.map(({ folder }) => folder);
const repeated = kept.flatMap(({ name, runs }) => (runs > 1 ? `${name} (${runs} runs)` : []));
const slowest = Math.round(100 * Math.min(...kept.map(({ share }) => share)));
const note = `It was measured in ${kept.length} parts. One whose typical round ran at under two thirds of the best speed seen on its screens was measured again, up to twice, and its fastest run kept: ${repeated.join(", ") || "none was"}. The slowest that was kept ran at ${slowest}% of that speed.`;
const first = `${folders[0]}/results.json`;
writeFileSync(first, JSON.stringify({ ...JSON.parse(readFileSync(first, "utf8")), methodNotes: [note] }));

rmSync(REFERENCE, { recursive: true, force: true });
statebench("merge", ...folders, ...checks, "--out", REFERENCE);
