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
  /** By React Compiler. */
  isCompiled?: boolean;
}

/** Why a subtree was thrown away and mounted again. */
export type Remount = "type" | "key" | "wrapper";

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
  /** For a provider whose component only got new props: the origins of its value, and of that component's render. */
  via?: [value: number, render: number];
}

/** The state or the store that made a component render. */
export interface OwnReason {
  origin: number;
  /** Whether no other of its hooks changed. */
  isAlone?: boolean;
  /** Whether the new value is an equal copy of the last. */
  isEqual?: boolean;
  /** The keys that changed, in an object that a store gave. */
  changed?: string[];
}

/** A subtree that was mounted again, though it need not have rendered at all. */
export interface Remounted {
  why: Remount;
  /** The component that has the key, the wrapper or the inner component in its code. */
  writer: number;
  /** For an inner component: which. */
  inner?: number;
  /** Whether it is a new element each time, and so would still render without `memo`. */
  needsMemo?: boolean;
}

/** Renders of one component for one cause, by their indexes among the document's `Source`s and `Origin`s. */
export type Tally = [component: number, origin: number, renders: number, idle: number];

/** One render of a commit. Other renders, and new values, go by their indexes in its `Flow`. */
export interface Rendering {
  component: number;
  /** The origin that it is charged to. */
  cause: number;
  /** From its call to the next. */
  ms: number;
  /** The render that wrote its element. That is not its parent if it came as somebody's `children`. */
  owner?: number;
  hasNewProps?: boolean;
  /** Whether any one of those differs, as a new function does. */
  isHandedAnything?: boolean;
  /** Whether they differ in more than the identity of functions, elements and equal objects. */
  isHandedData?: boolean;
  /** Otherwise, the props that differ. It is absent if one of them holds an element, which nobody keeps stable. */
  unstable?: string[];
  isMemo?: boolean;
  /** Whether its key is its place in a list, and a neighbour had its props before. */
  isShifted?: boolean;
  remounted?: Remounted;
  own?: OwnReason;
  /** The keys that it used, of new values and of what stores gave. */
  uses?: string[];
  /** For some renders: the stack of the hook that read each new value. */
  stacks?: Record<number, string>;
  /** Its state, a store, a mount, or anything else that is neither props nor a context. */
  hasOwnReason?: boolean;
  /** The new values that it reads. */
  reads: number[];
  /** Whether it changed the screen, or the data that an effect depends on. */
  hasEffect?: boolean;
  /** Whether it did that without new data, or has an effect that runs after every render. */
  mayHaveEffect?: boolean;
}

/** A provider's new value. */
export interface NewValue {
  origin: number;
  owner?: number;
  /** Whether it differs in more than the identity of functions and equal objects. */
  hasData: boolean;
  /** The keys that hold an object or a list with other data, of which a reader may need only a part. */
  changedObjects?: string[];
  /** Where the readers' keys are known: how many calls used one that changed, and the keys that the others used. */
  keys?: { exposed: number; steady: string[] };
}

/** What led to what, in a commit that rendered something again. Renders are in the tree's order. */
export interface Flow {
  renders: Rendering[];
  values: NewValue[];
  /** Whether it answers an edit of a field, or the leaving of one. */
  isTyping?: boolean;
}

export type Message =
  | { type: "react"; version: string; isDevelopment: boolean }
  | Commit
  /** Renders of the last commit whose effects then changed the DOM, with negative `idle`. */
  | { type: "effects"; tallies: Tally[] }
  /** Of function components. */
  | { type: "calls"; count: number; repeated: number }
  /** One other than React DOM has worked. Only one that reports its commits has a name. */
  | { type: "renderer"; name?: string; stack?: string }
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
  /** Whether React could not have interrupted its renders. */
  didBlock: boolean;
  /** Its other costs, each with a component that answers for it. */
  work: [
    metric: "fallbacks" | "discarded-elements" | "effect-reruns",
    component: number | null,
    count: number,
  ][];
  /** An error boundary that caught something, and the messages of all that was caught. */
  caught?: { boundary: number; messages: string[] };
  flow?: Flow;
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

export type Screen = Record<"text" | "markup", string>;

/** What Node can ask of a tab, as `window.statebench`. */
export interface Control {
  /** Before each step. */
  begin(): void;
  /** Waits for the tab to be still, for at most `mostMs`. React has until `startMs` after the page's start to commit. */
  quiet(mostMs: number, startMs: number): Promise<Stillness[]>;
  /** Runs the timers that were held back during the step, and gives their number. */
  release(): number;
  /** Runs each poll and waiting timer once, now, and gives their number. */
  tick(): number;
  /** Something that changes whenever the app does anything. */
  acts(afterFrame: boolean): Promise<string>;
  /** What the tab and its frames show: their words, and everything else. */
  screen(): Screen[];
  /** For a window that is given a second document, as a new frame's or popup's is. */
  watchDocument(): void;
}
