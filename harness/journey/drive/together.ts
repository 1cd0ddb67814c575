// A visit is mostly waiting, so several can be counted at once, as long as none changes what the others see.

import type { PlannedApp } from "../plan/plan.ts";
import { type JourneyJob, type Outcome, type Route, travel } from "./job.ts";
import type { Observer } from "./visit.ts";

/**
 * One visit leads, and the others play only the steps that it has finished without writing to a server.
 * Gives the leader's outcome, and those of the others if all of that held to the end.
 */
export async function travelTogether<Reading>(
  job: JourneyJob,
  app: PlannedApp,
  route: Route,
  observer: () => Observer<Reading>,
  followers: number,
): Promise<Outcome<Reading>[]> {
  const answers: ((isSafe: boolean) => void)[] = [];
  const passed = route.cells.map(() => new Promise<boolean>((resolve) => answers.push(resolve)));
  let isSafe = true;
  // Before any of them could start a second server.
  await job.appServers.addressOf(app);

  async function follow(): Promise<Outcome<Reading>[]> {
    if (!(await passed[0])) return [];
    // A journey's file may keep things in variables from one step to the next.
    const plan = { ...job.plan, ...(await job.plan.readAgain()) };
    const outcome = await travel(
      { ...job, plan },
      app,
      { ...route, mayPlay: async (index) => !!(await passed[index]) },
      observer,
    );
    return outcome.failure ? [] : [outcome];
  }

  const leader = travel(
    job,
    app,
    {
      ...route,
      onStep(index, { hasWritten, uses, neverIdle }) {
        // A recording finds another tab by its address, whichever visit opened it.
        isSafe &&= !hasWritten && !neverIdle && !uses.includes("tabs") && !uses.includes("socket");
        answers[index]?.(isSafe);
      },
    },
    observer,
  ).finally(() => {
    for (const answer of answers) answer(false);
  });
  const others = Promise.all(Array.from({ length: followers }, () => follow().catch(() => [])));
  const outcome = await leader.finally(() => others);
  return [outcome, ...(isSafe && !outcome.failure ? (await others).flat() : [])];
}
