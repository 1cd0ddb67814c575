// Telling a scenario's mistake from a store's.

import { describeFailure } from "../../core/results/failures.ts";
import { sameComparison } from "../../core/results/keys.ts";
import { UsageError } from "../../core/support/errors.ts";
import type { Cell } from "../results.ts";
import type { Job } from "./job.ts";

/**
 * A user's scenario is at fault where every store fails, and in just the way that floor does, which is
 * known to be right. Those cells are then withdrawn. `floors` holds floor's cell beside each counted one.
 */
export function blameScenario({ plan, results }: Job, floors: ReadonlyMap<Cell, Cell>): void {
  const failsLikeFloor = (cell: Cell): boolean =>
    ["wrong-output", "error"].includes(cell.status) &&
    floors.get(cell)?.failure?.message === cell.failure?.message;
  for (const key of results.comparisons) {
    const scenario = plan.scenarios.find(({ id }) => id === key.scenario);
    const cells = results.cells.filter((cell) => sameComparison(cell, key));
    const failure = cells[0]?.failure;
    if (!scenario?.isUsers || !failure || !cells.every(failsLikeFloor)) continue;
    results.cells = results.cells.filter((cell) => cell.scenario !== scenario.id || !failsLikeFloor(cell));
    throw new UsageError(
      `${scenario.spec} has a mistake: "${key.operation}" fails in the same way with every store, floor included. ${describeFailure(failure)}`,
    );
  }
}
