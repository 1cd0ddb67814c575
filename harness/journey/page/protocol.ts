// What a journey's pages tell Node. Types only.

export type CauseKind = "context" | "store" | "state" | "mount" | "other";

/** A component, as far as the page can name it. */
export interface Source {
  displayName?: string;
  /** The function's own name, which is minified in most builds, and the start of its code. */
  name?: string;
  code?: string;
  /** The component that `connect` was given. */
  wraps?: Source;
}

/** Why a subtree was thrown away and mounted again. */
export type Remount = "type" | "key";

/** What started some renders. */
export interface Origin {
  kind: CauseKind;
  /** The component in which it began, and then those above. */
  components: number[];
  /** Of the call of the hook. */
  stack?: string;
  /** The same for each use of one context or store in a document. */
  identity?: number;
  /** Its place among its component's contexts or stores, from 1. */
  nth?: number;
  /** Of a context: its name, and if its value is an object, that object's keys. */
  displayName?: string;
  changed?: string[];
  unchanged?: string[];
  remount?: Remount;
}

/** Renders of one component for one cause, by their indexes among the document's `Source`s and `Origin`s. */
export type Tally = [component: number, origin: number, renders: number, idle: number];

/** The places of two fibers in the tree. */
export type Subscription = [provider: number, reader: number];

export interface Reader {
  at: Subscription;
  origin: number;
  component: number;
  isIdle: boolean;
  /** Whether what changed below it may be the work of another reader, as for a list and its rows. */
  holdsReader: boolean;
}

export type Message =
  | { type: "react"; version: string; isDevelopment: boolean }
  | Commit
  /** Renders of the last commit whose effects then changed the DOM, with negative `idle`. */
  | { type: "effects"; tallies: Tally[] }
  /** Of function components. */
  | { type: "calls"; count: number; repeated: number }
  | { type: "mutations"; count: number }
  | { type: "unreadable" };

export interface Commit {
  type: "commit";
  newSources: Source[];
  newOrigins: Origin[];
  tallies: Tally[];
  /** The components that ran, and whose result React did not need. One entry for each. */
  bailOuts: number[];
  /** Renders of classes and consumers. */
  otherCalls: number;
  mounts: number;
}

/** What an app may use that an earlier method of journeys did not follow. */
export type Feature =
  "worker" | "socket" | "shadow roots" | "a late start" | "a slow animation" | "tabs" | "polls" | "IndexedDB";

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
  awaitsDelay: boolean;
  /** For how long the page was too busy to be looked at. */
  blockedMs: number;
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
  /** For trials. The last two are only in a counting page. */
  unsubscribe(subscriptions: readonly Subscription[]): { found: number; fibers: number };
  screen(): string[];
  scout?(): void;
  scouted?(): Reader[];
  /** For a window that is given a second document, as a new frame's or popup's is. */
  watchDocument(): void;
}
