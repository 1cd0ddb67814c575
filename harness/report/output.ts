import type { Cause, Cell, Results } from "../core/results/schema.ts";
import type { Table } from "../core/results/summary.ts";
import type { Block } from "./document.ts";
import type { ReportKind } from "./report.ts";
/** What a kind of run writes. */
export interface Output<Run extends Results = Results> {
  /** What the terminal shows before a run has ended: its first counts, and its findings. */
  countsSoFar?(results: Run): Block[];
  findingsSoFar?(results: Run): Block[];
  /** How a run ends in the terminal: in one screen, or with every table. */
  summary(results: Run, tables: readonly Table<Run>[]): Block[];
  details(results: Run, tables: readonly Table<Run>[]): Block[];
  /** What would save most of a cause's renders in a cell, in words. */
  fixFor?(results: Run, cell: Cell<Run>, cause: Cause): string | undefined;
  /** Further files of a run, by name. */
  filesOf?(results: Run): Record<string, string>;
  /** The chart library takes longer to load than most commands take to run. */
  loadReport(): Promise<ReportKind<Run>>;
}
