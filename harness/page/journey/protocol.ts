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
  | { type: "commit"; newSources: Source[]; tallies: Tally[] }
  | { type: "mutations"; count: number }
  | { type: "unreadable" };

/** How a document is doing. */
export interface Stillness {
  /** What it is still waiting for or doing, if anything. */
  busyWith?: "timers" | "animations" | "changes";
  /** Whether an animation runs that will never end. */
  spins: boolean;
}
