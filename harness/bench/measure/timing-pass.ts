// Two passes of rounds: the one that the findings rest on, and then the warmed figures.

import { sum } from "simple-statistics";
import { Crash } from "../../core/browser/session.ts";
import { comparisonName, unique } from "../../core/results/keys.ts";
import { isSettled } from "../../core/results/summary.ts";
import { endSampling, FEWEST_ROUNDS, type Stage, takeRounds, timedCells } from "../../core/run/rounds.ts";
import { isWarm } from "../../core/stats/samples.ts";
import { mainFirst, mainOperation } from "../plan/main-operation.ts";
import type { PlannedScenario } from "../plan/scenarios.ts";
import type { Comparison, Results, Round, Table } from "../results.ts";
import { useAllCores } from "./affinity.ts";
import { failCell, findCell, type Job, operationKind, type Screen, scenarioOf, screensOf } from "./job.ts";
import { Pages } from "./pages.ts";
import { timeNewPages, timeWarmedPages } from "./round.ts";
import { newPageSeconds, timingSeconds, weightOf } from "./schedule.ts";
import { asFailure } from "./store-pages.ts";

/** What one pass does with one comparison. */
interface Task {
  comparison: Comparison;
  on: Table["rankedBy"];
  /** The rounds that it takes even when time has run out. */
  fewest(): number;
  /** Whether it takes more while there is time, until it is precise enough. */
  wantsMore: boolean;
}

/** Each screen with the comparisons that are timed, in the order that a page plays them. */
const screensInOrder = (job: Job): Screen[] =>
  screensOf(job).flatMap((screen) => {
    const { isBrief, operations } = scenarioOf(job, screen);
    const comparisons = mainFirst(screen.comparisons, (key) => operationKind(job, key)).filter(
      (key) =>
        !isBrief ||
        key.operation === mainOperation(operations)?.id ||
        ["stream", "typing"].includes(operationKind(job, key) ?? ""),
    );
    return comparisons.length > 0 ? { ...screen, comparisons } : [];
  });

/** What meets a screen's pages while they are new: its first operation, if that is an update, and any typing. */
function onNewPages(job: Job, { comparisons }: Screen): Pick<Task, "comparison" | "on">[] {
  const { quick, frames } = job.plan.settings;
  if ((quick && !frames) || job.skipsNewPages) return [];
  return comparisons.flatMap((comparison, place) => {
    const kind = operationKind(job, comparison);
    if (kind === "typing") return { comparison, on: "input-ms" };
    return kind === "update" && place === 0 ? { comparison, on: "early-ms" } : [];
  });
}

const weigh = (job: Job, screens: readonly Screen[]): number =>
  sum(
    screens.flatMap((screen) =>
      onNewPages(job, screen)
        .slice(0, 1)
        .map(({ on }) => weightOf(scenarioOf(job, screen), on === "input-ms")),
    ),
  );

/** For all the rounds of a run. */
export function secondsForTiming(job: Job): number {
  const screens = screensInOrder(job);
  const { length } = screens.flatMap(({ comparisons }) => comparisons);
  return timingSeconds(job.plan.settings, job.results, length, weigh(job, screens));
}

const streamsOf = (job: Job, { comparisons }: Screen): Comparison[] =>
  comparisons.filter((key) => operationKind(job, key) === "stream");

function roundsOf({ results }: Job, { comparison, on }: Pick<Task, "comparison" | "on">): number {
  const counts = (round: Round): boolean => isWarm(round) === (on === "update-ms");
  return Math.max(0, ...timedCells(results, comparison).map(({ rounds }) => rounds.filter(counts).length));
}

async function timeTask(job: Job, { comparison, on }: Task, pages: Pages): Promise<void> {
  try {
    await job.driver.retrying(comparisonName(comparison), () =>
      (on === "update-ms" ? timeWarmedPages : timeNewPages)(job, comparison, pages).catch(async (error) => {
        await pages.close();
        throw error;
      }),
    );
  } catch (error) {
    const failure = asFailure(error);
    for (const contender of job.contenders) {
      const cell = findCell(job, comparison, contender);
      const isBlamed = !(error instanceof Crash && error.what === "tab") || contender.id === error.store;
      if (cell?.status === "ok" && isBlamed) failCell(job, contender, cell, failure);
    }
  }
}

/** A round takes what is owed. If there is time, it also takes all that want more, or else the first of them. */
function stageOf(job: Job, screen: Screen, tasks: readonly Task[], pagesAre: string): Stage<Results> {
  const { results } = job;
  const lastSeconds = new Map<Task, number>();
  const tasksOf = (due: readonly Comparison[]): Task[] =>
    tasks.filter((task) => due.includes(task.comparison));
  return {
    next(secondsLeft) {
      const working = tasks.filter(({ comparison }) => timedCells(results, comparison).length > 0);
      const owed = working.filter((task) => roundsOf(job, task) < task.fewest());
      const open = working.filter(
        ({ comparison, on, wantsMore }) =>
          wantsMore && !isSettled(timedCells(results, comparison), results, on),
      );
      const fits = (some: Task[]): boolean =>
        sum(some.map((task) => lastSeconds.get(task) ?? 0)) < secondsLeft;
      // What is not owed waits until the main operation has its rounds, so that it cannot use up their time.
      const more = owed.includes(tasks[0] as Task) ? [] : [open, open.slice(0, 1)];
      const due = more.map((some) => [...new Set([...owed, ...some])]).find(fits) ?? owed;
      return tasks.filter((task) => due.includes(task)).map(({ comparison }) => comparison);
    },
    label: (due) =>
      `${screen.scenario} ${screen.size}, ${pagesAre}: round ${roundsOf(job, tasksOf(due)[0] as Task) + 1}`,
    async take(due) {
      await job.driver.setUpFor("timing");
      const pages = new Pages(job, screen);
      for (const task of tasksOf(due)) {
        const start = performance.now();
        await timeTask(job, task, pages);
        lastSeconds.set(task, (performance.now() - start) / 1000);
      }
      await pages.close();
      await useAllCores(job.driver.browser);
    },
  };
}

/** The comparisons that `findingsPass` times. */
export const answering = (job: Job): Comparison[] =>
  screensInOrder(job).flatMap((screen) => {
    const first = onNewPages(job, screen).map(({ comparison }) => comparison);
    return first.length > 0 ? [...first, ...streamsOf(job, screen)] : [];
  });

/** Main operations on new pages, and streams beside them. Gives whether that answers for each of these scenarios. */
export async function findingsPass(job: Job, scenarios: readonly PlannedScenario[]): Promise<boolean> {
  const { results, plan } = job;
  const all = screensInOrder(job);
  const screens = all.filter((screen) => scenarios.includes(scenarioOf(job, screen)));
  const stages = screens.flatMap((screen) => {
    const first = onNewPages(job, screen).map(
      (task): Task => ({
        ...task,
        fewest: () => FEWEST_ROUNDS.answer,
        // Typing takes real time too, and who blocks a key is known from the counts.
        wantsMore: task.on === "early-ms" || !scenarioOf(job, screen).isBrief,
      }),
    );
    const [main] = first;
    if (!main) return [];
    // A stream is played in real time, which takes long, and its finding needs less precision.
    const fewest = (): number => Math.max(FEWEST_ROUNDS.answer, Math.floor(roundsOf(job, main) / 2));
    const streams = streamsOf(job, screen).map(
      (key): Task => ({ comparison: key, on: "update-ms", fewest, wantsMore: false }),
    );
    return stageOf(job, screen, [...first, ...streams], "new pages");
  });
  const done = all.filter((screen) => onNewPages(job, screen).some((task) => roundsOf(job, task) > 0));
  const seconds = newPageSeconds(
    plan.settings,
    results,
    weigh(job, unique([...done, ...screens])),
    weigh(job, all),
  );
  await takeRounds(job, stages, seconds, secondsForTiming(job) - seconds);
  return stages.length === screens.length;
}

export async function warmedPass(job: Job): Promise<void> {
  const { results, plan } = job;
  const isGate = plan.settings.against !== undefined;
  const screens = screensInOrder(job);
  const stages = screens.flatMap((screen) => {
    const hasAnswer = onNewPages(job, screen).length > 0;
    const { isBrief, twinOf } = scenarioOf(job, screen);
    // A component library warms so slowly that a few rounds give only rough figures.
    if (isBrief && hasAnswer && twinOf) return [];
    const tasks = screen.comparisons.map((comparison, place): Task => {
      const isStream = operationKind(job, comparison) === "stream";
      const answers = isGate || (!hasAnswer && (place === 0 || isStream));
      const fewest = FEWEST_ROUNDS[answers || isBrief ? "answer" : place === 0 ? "warmedMain" : "other"];
      // A stream's finding has been given, and more rounds would change its figures.
      return { comparison, on: "update-ms", fewest: () => fewest, wantsMore: answers || !isStream };
    });
    return stageOf(job, screen, tasks, "warmed");
  });
  await takeRounds(job, stages, secondsForTiming(job));
  for (const screen of screens) {
    for (const key of screen.comparisons)
      endSampling(
        results,
        key,
        onNewPages(job, screen).find((task) => task.comparison === key)?.on ?? "update-ms",
      );
  }
}
