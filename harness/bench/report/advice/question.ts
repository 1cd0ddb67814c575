// A question, and what is asked where a reader does not say.
import type { Memo } from "../../../core/memo.ts";
import { unique } from "../../../core/results/keys.ts";
import type { HydrationFinding } from "../../../core/results/schema.ts";
import { isTimed } from "../../../core/results/summary.ts";
import { mainOperation } from "../../plan/main-operation.ts";
import type { Table } from "../../results.ts";
import { IN_TRANSITION } from "../findings/typing.ts";
import { usualSize } from "../headlines.ts";

export interface Question {
  scenario: string;
  operation: string;
  size: number;
  /** Updates a second. */
  rate: number;
  /** How many times slower than the measuring machine the device is. */
  slowdown?: number;
  /** Without one, the run's usual way is assumed. */
  memo?: Memo;
  transitions?: boolean;
  serverRendered?: boolean;
}

export interface Evidence {
  tables: readonly Table[];
  hydration?: readonly HydrationFinding[];
}

export const timedOperations = (tables: readonly Table[], scenario: string): Table["operationInfo"][] =>
  unique(
    tables
      .filter((table) => table.scenario === scenario && table.rows.some(isTimed))
      .map(({ operationInfo }) => operationInfo),
  );

/** The screen's main operation, at a size that was measured. A screen that has a stream is updated in every frame. */
export function completed(
  all: readonly Table[],
  given: Partial<Question> & Pick<Question, "scenario">,
): Question {
  const operations = timedOperations(all, given.scenario);
  const inTransition = given.transitions ? operations.find(({ id }) => id === IN_TRANSITION) : undefined;
  const operation = given.operation ?? (inTransition ?? mainOperation(operations))?.id ?? "";
  const tables = all.filter((table) => table.scenario === given.scenario && table.operation === operation);
  const hasStream = tables[0]?.scenarioInfo.operations.some(({ kind }) => kind === "stream");
  return {
    ...given,
    operation,
    size: given.size ?? usualSize(tables),
    rate: given.rate ?? (hasStream ? 60 : 10),
  };
}
