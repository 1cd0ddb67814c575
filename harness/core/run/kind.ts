// A run measures either scenarios or a journey. Code that serves both asks the run's kind, which kinds.ts chooses.

import type { BaseRef } from "../base/checkout.ts";
import type { BrowserOptions } from "../browser/launch.ts";
import type { InstallHooks } from "../build/install.ts";
import type { Config, Options } from "../options/table.ts";
import type { Cell, Results } from "../results/schema.ts";
import type { Driver } from "./driver.ts";

/** One run in progress. The passes add to `results`, and skip what it already holds. */
export interface Running<Run extends Results = Results> {
  driver: Driver;
  results: Run;
  /** Stores the results as they stand. */
  save(): void;
  writeFile(name: string, content: string | Uint8Array): void;
}

/** What a run measures, once everything that it needs is installed. */
export interface Measurement<Run extends Results = Results> {
  /** For the terminal: what the user should know, and the results do not hold. */
  notes: string[];
  browser: BrowserOptions;
  /** Builds, and gives results that have no cells yet. */
  describe(driver: Driver): Promise<Run>;
  /** Adds whatever the results lack. */
  measure(parts: Running<Run>): Promise<void>;
  end(): Promise<void> | void;
}

/** Installs what a checked request needs, with any base commit. */
export type Prepare<Run extends Results> = (
  base: BaseRef | undefined,
  hooks: InstallHooks,
) => Promise<Measurement<Run>>;

export interface Kind<Run extends Results = Results> {
  /** The part of a config that applies. */
  configFor(config: Config): Config;
  plan(request: Options, cwd: string, browser: BrowserOptions): Promise<Prepare<Run>>;
  /** The request that plans a stored run again. `given` came with --resume. */
  requestFor(settings: NonNullable<Run["settings"]>, cwd: string, given: Options): Promise<Options>;
  /** What keeps a run from being resumed, apart from its code and its machine. */
  changesSince(earlier: Run, now: Run): string[];

  hasSizes: boolean;
  /** Whether it has a baseline that the user's changes leave alone, so that a history can chart times over it. */
  chartsRatios: boolean;
  /** Why two working cells did different things, so that neither is better. */
  whyUnlike?(base: Cell<Run>, head: Cell<Run>): string | undefined;
  /** Whether its failures quote what the measured code printed or threw. */
  quotesErrors: boolean;
  /** A run with no base commit, as one whose baseline is the base, if it can be read so. */
  asPair?(results: Run): Run | undefined;
  whyNotInBase(store: string): string;
}
