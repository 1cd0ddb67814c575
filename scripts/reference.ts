// `npm run reference`: makes reports/reference. Run it again after an interruption, and it goes on from where it was.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { median } from "simple-statistics";
import { supervised, tell } from "../harness/cli/console.ts";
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
  mui: cells(NINE, "theme-mui,counter-mui,form-mui,ticker-mui", "toggle,increment,type,tick", 100, timed(1)),
  "mui-small": cells(NINE, "cart-mui,form-mui,ticker-mui", "update-quantity,type,tick", 10, timed(90)),
  "mui-large": cells(NINE, "cart-mui", "update-quantity", 300, timed(1)),
  "mui-counts": cells(NINE, "theme-mui,counter-mui,cart-mui,form-mui,ticker-mui", `${OTHERS},stream`, 100, {
    countsOnly: true,
  }),
};
const CHECKS = ["claims", "concurrent --store all", "hydration --store all"];

/** A part whose speed is under this share of the best part's is measured again, this many times at most. */
const LEAST_SHARE = 2 / 3;
const MOST_REPEATS = 2;

/** A fixed piece of work of some milliseconds, as how many fit in a second. The best of a few is that of warm code. */
function speedNow(): number {
  const times = [1, 2, 3].map(() => {
    const start = performance.now();
    JSON.parse(JSON.stringify(Array.from({ length: 10_000 }, (_, index) => ({ id: `p${index}`, index }))));
    return performance.now() - start;
  });
  return 1000 / Math.min(...times);
}

interface Attempt {
  folder: string;
  /** The median of the speeds before its rounds. A part with no rounds has none. */
  speed?: number;
}

async function attempt(name: string, repeat: number): Promise<Attempt> {
  const folder = `${PARTS_FOLDER}/${name}-${repeat}`;
  const record = `${folder}.json`;
  if (existsSync(record)) return JSON.parse(readFileSync(record, "utf8"));
  const speeds: number[] = [];
  const { results } = await supervised({}, (given) => {
    const options: typeof given = {
      ...given,
      onProgress(progress) {
        if (progress.label.startsWith("Timing")) speeds.push(speedNow());
        given.onProgress?.(progress);
      },
    };
    return existsSync(`${folder}/results.json`)
      ? resume(folder, options)
      : run({ ...PARTS[name], ...options, out: folder });
  });
  if (results.partial) process.exit();
  const made: Attempt = { folder, speed: speeds.length > 0 ? median(speeds) : undefined };
  writeFileSync(record, JSON.stringify(made));
  tell(`${name}: ${results.seconds} s, at a speed of ${Math.round(made.speed ?? 0)}`);
  return made;
}

const attempts = new Map<string, Attempt[]>();
const fastestOf = (some: readonly Attempt[]): Attempt =>
  some.toSorted((a, b) => (b.speed ?? 0) - (a.speed ?? 0))[0] as Attempt;
const shareOf = (name: string): number =>
  (fastestOf(attempts.get(name) ?? []).speed ?? Number.POSITIVE_INFINITY) /
  (fastestOf([...attempts.values()].flat()).speed ?? 1);

for (let repeat = 0; repeat <= MOST_REPEATS; repeat++) {
  for (const name of Object.keys(PARTS)) {
    if (repeat === 0 || shareOf(name) < LEAST_SHARE)
      attempts.set(name, [...(attempts.get(name) ?? []), await attempt(name, repeat)]);
  }
}

const checks = CHECKS.map((command) => {
  const folder = `${PARTS_FOLDER}/${command.split(" ")[0]}`;
  const file = `${folder}/results.json`;
  if (!existsSync(file) || JSON.parse(readFileSync(file, "utf8")).partial)
    statebench(...command.split(" "), "--out", folder);
  return folder;
});

const folders = [...attempts.values()].map((some) => fastestOf(some).folder);
const repeated = [...attempts].flatMap(([name, { length }]) =>
  length > 1 ? `${name} (${length} times)` : [],
);
const slowest = Math.round(100 * Math.min(...[...attempts.keys()].map(shareOf)));
const note = `It was measured in ${folders.length} parts. One that ran at under two thirds of the best part's speed was measured again, up to twice, and its fastest run kept: ${repeated.join(", ") || "none was"}. The slowest that was kept ran at ${slowest}% of that speed.`;
const first = `${folders[0]}/results.json`;
writeFileSync(first, JSON.stringify({ ...JSON.parse(readFileSync(first, "utf8")), methodNotes: [note] }));

rmSync("reports/reference", { recursive: true, force: true });
statebench("merge", ...folders, ...checks, "--out", "reports/reference");
