// Do the gates and the history catch what changed, and nothing else?
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { SELF_TEST } from "../harness/bench/measure/self-test.ts";
import type { Results } from "../harness/bench/results.ts";
import { compareWithin } from "../harness/ci/gate/compare.ts";
import { type Entry, entryOf } from "../harness/ci/history/entries.ts";
import { renderHistory } from "../harness/ci/history/page.tsx";
import { readmeFiles } from "../harness/ci/history/readme.ts";
import { buildTimeline } from "../harness/ci/history/timeline.ts";
import { groupBy, unique } from "../harness/core/results/keys.ts";
import { writeAtomically } from "../harness/core/results/out-folder.ts";
import { makeTempFolder } from "../harness/core/support/folders.ts";
import { inPackage } from "../harness/core/support/paths.ts";
import { runProgram } from "../harness/core/support/subprocess.ts";
import { type RunOptions, run } from "../harness/index.ts";
import { type Experiment, repeat } from "./experiment.ts";

type Fault = keyof typeof import("./faulty-stores.ts");

/** A repository whose one store can be given a fault. */
function repository(): {
  commit(fault: Fault, subject: string): Promise<void>;
  gate(options: RunOptions): Promise<Results>;
} {
  const cwd = makeTempFolder();
  return {
    async commit(fault, subject) {
      const source = `import { ${fault} } from ${JSON.stringify(inPackage("calibration/faulty-stores.ts"))};`;
      writeFileSync(path.join(cwd, "my-store.ts"), `${source}\nexport default ${fault}();\n`);
      const as = ["-c", "user.name=calibration", "-c", "user.email=calibration@example.com"];
      for (const args of [
        ["init"],
        ["add", "my-store.ts"],
        [...as, "commit", "--allow-empty", "-m", subject],
      ])
        await runProgram("git", args, { cwd });
    },
    gate: async (options) =>
      (
        await run({
          ...SELF_TEST,
          stores: ["./my-store.ts"],
          skipMemory: true,
          against: "HEAD^",
          cwd,
          ...options,
        })
      ).results as Results,
  };
}

/** Less than a gate takes by default, which only widens its intervals. */
const SECONDS = 12;

async function unchangedRepository(): Promise<ReturnType<typeof repository>> {
  const made = repository();
  await repeat(2, () => made.commit("sound", "Nothing"));
  return made;
}

export const unchanged: Experiment = async () => {
  const { gate } = await unchangedRepository();
  const count = (): Promise<Results> =>
    gate({ operations: ["update-quantity", "remove-line", "clear"], countsOnly: true });
  const calm = await repeat(10, count);
  const loops = Array.from({ length: availableParallelism() }, () =>
    spawn(process.execPath, ["-e", "for (;;);"]),
  );
  const busy = await repeat(10, count).finally(() => loops.map((loop) => loop.kill()));
  const runs = [...calm, ...busy];
  const alerts = runs.filter((results) => !compareWithin(results).passed).length;
  const cells = [
    ...groupBy(
      runs.flatMap((results) => results.cells),
      ({ scenario, operation }) => scenario + operation,
    ).values(),
  ];
  const spreads = cells.map((same) => {
    const bytes = same.map(({ counts }) => counts?.allocatedBytes ?? Number.NaN);
    return { least: Math.min(...bytes), gap: Math.max(...bytes) - Math.min(...bytes) };
  });
  return [
    {
      target: "20 gates on counts of unchanged code, 10 beside busy loops: no alert",
      measured: `${alerts} alerts`,
      isMet: alerts === 0,
    },
    {
      target: "allocated-bytes repeats within 1% or 200 bytes",
      measured: spreads.map(({ least, gap }) => `${gap} of ${least}`).join(", "),
      isMet: spreads.every(({ least, gap }) => gap <= Math.max(200, least / 100)),
    },
  ];
};

export const unchangedTime: Experiment = async () => {
  const { gate } = await unchangedRepository();
  const runs = await repeat(20, (seed) => gate({ seed, maxTime: SECONDS }));
  const failed = runs.filter((results) => !compareWithin(results).passed).length;
  return [
    {
      target: "20 timed gates on unchanged code: at most one fails",
      measured: `${failed} failed`,
      isMet: failed <= 1,
    },
  ];
};

const COMMITS: [Fault, string][] = [
  ["sound", "Add the cart"],
  ["sound", "Update the README"],
  ["extraRenders", "Select all the lines in each row"],
  ["sound", "Select one line again"],
  ["deepCopy", "Keep a copy for undo"],
  ["deepCopy", "Rename a test"],
  ["sound", "Drop the copy"],
  ["restyle", "Set a shade on the body"],
  ["sound", "Leave the body's shade alone"],
  ["layoutOnly", "Pad the body"],
  ["layoutOnly", "Bump a version"],
  ["sound", "Leave the body's padding alone"],
];

/** Its page and README are left in reports/calibration-history. */
export const commits: Experiment = async () => {
  const { commit, gate } = repository();
  const entries: Entry[] = [];
  const failed: Record<"counts" | "time", number[]> = { counts: [], time: [] };
  for (const [place, [fault, subject]] of COMMITS.entries()) {
    await commit(fault, subject);
    const against = place > 0 ? "HEAD^" : "HEAD";
    const timed = await gate({ stores: ["floor", "./my-store.ts"], against, maxTime: SECONDS });
    if (!compareWithin(await gate({ against, countsOnly: true })).passed) failed.counts.push(place);
    if (!compareWithin(timed).passed) failed.time.push(place);
    entries.push(entryOf(timed));
  }
  const timeline = buildTimeline(entries);
  const files = {
    ...readmeFiles(timeline, [], "statebench-history"),
    "index.html": await renderHistory(timeline, []),
  };
  for (const [name, content] of Object.entries(files))
    writeAtomically(inPackage("reports/calibration-history", name), content);

  const faulty = COMMITS.flatMap(([fault], place) =>
    fault !== "sound" && fault !== COMMITS[place - 1]?.[0] ? place : [],
  );
  const outcomes: [string, number[], number[]][] = [
    ["the gate on counts fails extra renders, a deep copy and a restyle", failed.counts, faulty.slice(0, 3)],
    ["the timed gate fails those and a change of layout", failed.time, faulty],
    ["the history flags those four", unique(timeline.regressions.map((found) => found.run)), faulty],
  ];
  return outcomes.map(([target, found, wanted]) => ({
    target: `${target}, and no other of ${COMMITS.length} commits`,
    measured: found.map((place) => `${place + 1} (${COMMITS[place]?.[0]})`).join(", "),
    isMet: found.join() === wanted.join(),
  }));
};
