// A run measures either scenarios or a journey. Code that serves both asks the run's kind, which runs/kind-of.ts chooses.

import type { BaseRef } from "../base/checkout.ts";
import type { BrowserOptions } from "../browser/launch.ts";
import type { InstallHooks } from "../build/install.ts";
import type { Job } from "../measure/job.ts";
import type { Lab } from "../measure/lab.ts";
import type { Config, Options } from "../options/table.ts";
import type { Limits } from "../plan/thresholds.ts";
import type { Block } from "../report/document.ts";
import type { ReportKind } from "../report/report.ts";
import type { Cell, Results, Settings } from "../results/schema.ts";
import type { Table } from "../results/summary.ts";

/** What a run measures, once everything that it needs is installed. */
export interface Measurement {
  /** For the terminal: what the user should know, and the results do not hold. */
  notes: string[];
  browser: BrowserOptions;
  /** Builds, and gives results that have no cells yet. */
  describe(lab: Lab): Promise<Results>;
  /** Adds whatever the results lack. */
  measure(parts: Pick<Job, "lab" | "results" | "save" | "writeFile">): Promise<void>;
  end(): Promise<void> | void;
}

/** Installs what a checked request needs, with any base commit. */
export type Prepare = (base: BaseRef | undefined, hooks: InstallHooks) => Promise<Measurement>;

export interface Kind {
  /** The part of a config that applies. */
  configFor(config: Config): Config;
  plan(request: Options, cwd: string, browser: BrowserOptions): Promise<Prepare>;
  /** The request that plans a stored run again. `given` came with --resume. */
  requestFor(settings: Settings, cwd: string, given: Options): Promise<Options>;
  /** What keeps a run from being resumed, apart from its code and its machine. */
  changesSince(earlier: Results, now: Results): string[];

  /** Corrects what an earlier method stored wrongly. The file has not been checked yet. */
  mend?(stored: Results): Results;
  /** The versions of its own method. */
  versionsOf?(method: Results["method"]): Record<string, number>;

  hasSizes: boolean;
  /** Whether it has a baseline that the user's changes leave alone, so that a history can chart times over it. */
  chartsRatios: boolean;
  /** Its own defaults for the gate. */
  limits?: Limits;
  /** Why two working cells did different things, so that neither is better. */
  whyUnlike?(base: Cell, head: Cell): string | undefined;
  /** Whether its failures quote what the measured code printed or threw. */
  quotesErrors: boolean;
  /** The stores whose counts two runs' methods take differently, each with the reason. */
  ungatedBetween?(base: Results, head: Results): Map<string, string>;
  /** A run with no base commit, as one whose baseline is the base, if it can be read so. */
  asPair?(results: Results): Results | undefined;
  whyNotInBase(store: string): string;

  /** How a run ends in the terminal: in one screen, or with every table. */
  summary(results: Results, tables: readonly Table[]): Block[];
  details(results: Results, tables: readonly Table[]): Block[];
  /** Further files of a run, by name. */
  filesOf?(results: Results): Record<string, string>;
  /** The chart library takes longer to load than most commands take to run. */
  loadReport(): Promise<ReportKind>;
}
