import type { Page } from "puppeteer-core";

/** Commands run through the shell, in the nearest folder with a package.json. */
export type JourneyApp =
  /** A built app, relative to the journey's file. It is served on loopback. */
  | { dir: string; build?: string }
  /** A running app, or one that `serve` starts. */
  | { url: string; build?: string; serve?: string };

export type JourneyAction = (page: Page) => unknown;

export type JourneyStep =
  | JourneyAction
  | {
      run: JourneyAction;
      /** Ends the step in place of the app going quiet: a selector that appears, or a function that waits. */
      until?: string | JourneyAction;
      title?: string;
    };

export type LoadStep = { until?: string | JourneyAction; title?: string };

export interface Journey {
  title?: string;
  apps?: Record<string, JourneyApp>;
  /** Where in each app it starts, such as "/editor". */
  path?: string;
  /** By default 1280 by 800. */
  viewport?: { width: number; height: number };
  /** Not measured. It starts on the app's page, which is then loaded anew. */
  setUp?: JourneyAction;
  /** Errors of the page that do not fail a step: part of the message, or a pattern. */
  allowErrors?: (string | RegExp)[];
  /**
   * Steps are replayed, so they may write only to a server that statebench started. This allows any other, or those
   * whose address holds one of these texts or patterns.
   */
  allowWrites?: boolean | (string | RegExp)[];
  /** In order, after `load`. That takes no `run`, and is named only to give it an `until` or a title. */
  steps: Record<string, JourneyStep | LoadStep>;
}

export function defineJourney(journey: Journey): Journey {
  return journey;
}
