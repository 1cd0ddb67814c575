// What a journey ends with in the terminal.

import { type Block, text } from "../../report/document.ts";
import { inOneScreen, MORE } from "../../report/one-screen.ts";
import { failureBlocks } from "../../report/sections/failures.ts";
import type { Results, Table } from "../results.ts";
import { causeTables, componentTables } from "./causes.ts";
import { answers, stepTables } from "./steps.ts";
import { whatIfTables } from "./what-if.ts";

const CAUSES_A_STEP = 3;

export const details = (results: Results, tables: readonly Table[]): Block[] => [
  ...answers(results, tables),
  ...whatIfTables(results),
  ...stepTables(tables),
  ...causeTables(tables, CAUSES_A_STEP),
  ...componentTables(tables, CAUSES_A_STEP),
  ...failureBlocks(results, { hasSizes: false }),
];

export function summary(results: Results, tables: readonly Table[]): Block[] {
  const opening = [...answers(results, tables), ...stepTables(tables)];
  const ending = [...failureBlocks(results, { hasSizes: false }), text(MORE)];
  return inOneScreen([
    [...opening, ...causeTables(tables, CAUSES_A_STEP), ...componentTables(tables, CAUSES_A_STEP), ...ending],
    [...opening, ...causeTables(tables, 1), ...componentTables(tables, CAUSES_A_STEP), ...ending],
    [...opening, ...causeTables(tables, 1), ...ending],
    [...opening, ...ending],
  ]);
}
