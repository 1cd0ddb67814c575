// What a journey's pages tell Node. Types only.

export type CauseKind = "context" | "store" | "state" | "mount" | "other";

/** A component or a context, as far as the page can name it. */
export interface Source {
  displayName?: string;
  /** The function's own name, which is minified in most builds, and the start of its code. */
  name?: string;
  code?: string;
}

/** Renders of one component for one cause. Components and sources are indexes among the document's `Source`s. */
export type Tally = [component: number, kind: CauseKind, source: number, renders: number, idle: number];

export type Message =
  | { type: "react"; version: string; isDevelopment: boolean }
  | Commit
  /** Renders of the last commit whose effects then changed the DOM, with negative `idle`. */
  | { type: "effects"; tallies: Tally[] }
  /** Of function components. */
  | { type: "calls"; count: number }
  | { type: "mutations"; count: number }
  | { type: "unreadable" };

export interface Commit {
  type: "commit";
  newSources: Source[];
  tallies: Tally[];
  /** The components that ran, and whose result React did not need. One entry for each. */
  bailOuts: number[];
  /** Renders of classes and consumers. */
  otherCalls: number;
}

/** What an app may use that the first method of journeys did not follow. */
export type Feature =
  "worker" | "socket" | "shadow roots" | "a late start" | "a slow animation" | "tabs" | "polls";

/** How a document is doing. */
export interface Stillness {
  /** What its tab is still waiting for or doing, if anything. */
  busyWith?: "timers" | "animations" | "changes" | "start" | "reply";
  /** Whether an animation runs that will never end. */
  spins: boolean;
  /** The addresses of responses that nobody reads. */
  unread: string[];
  unanswered: Feature[];
  /** The keys of timers that may be polls. */
  recurring: string[];
  /** Why the step's counts may be wrong. */
  doubts: string[];
  uses: Feature[];
}

/** What Node can ask of a tab, as `window.statebench`. */
export interface Control {
  /** Before each step. */
  begin(): void;
  /** Waits for the tab to be still, for at most `mostMs`. React has until `startMs` after the page's start to commit. */
  quiet(mostMs: number, startMs: number): Promise<Stillness[]>;
  /** Runs the timers that were held back during the step, and gives their number. */
  release(): number;
  /** Something that changes whenever the app does anything. */
  acts(afterFrame: boolean): Promise<string>;
  /** For a window that is given a second document, as a new frame's or popup's is. */
  watchDocument(): void;
}
