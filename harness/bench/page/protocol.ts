// What Node and a page say to each other. Types only.
import type { Actions } from "../../../contracts/model.ts";
import type { Visit } from "../../../scenarios/hydration.tsx";
import type { HydrationFinding } from "../../core/results/schema.ts";

export interface PageFailure {
  status: "wrong-output" | "error";
  message: string;
  step?: string;
  expected?: string;
  found?: string;
  stack?: string;
  /** The scenario broke its contract, so no store is at fault. */
  isMistake?: boolean;
}

export type Reply<Value> = { value: Value } | { failure: PageFailure };

export interface StepCounts {
  rendersBy: Record<string, number>;
  sharesOf: Record<"blocking-renders" | "fallbacks" | "effect-reruns", Record<string, number>>;
  commits: number;
  domMutations: number;
}

export interface StreamSample {
  /** Microseconds, for each update: from when it was due until the DOM showed it. */
  latencies: number[];
  frames: number;
  dropped: number;
}

/** The fields of a key's events. */
export type Key = KeyboardEventInit & { key: string };

export interface TypingSample {
  keys: number[];
  catchUp: number;
}

export type ActionCall = { [Name in keyof Actions]: [Name, ...Parameters<Actions[Name]>] }[keyof Actions];

/** Buttons of the concurrent screen, by id: one to prepare, one to start, and one to click in mid-render. */
export interface Script {
  setUp?: string;
  first: string;
  during: string;
}

export interface Observation {
  values: number[];
  clicks: number;
}

export type Hydrated = NonNullable<HydrationFinding["cases"]>["unchanged"];

/** A loop of steps goes on until it has both of the least amounts, or until the most time has passed. */
export interface Limits {
  leastSteps: number;
  leastMs?: number;
  mostMs?: number;
}

export interface Slice {
  /** Whether a few untimed steps come first. */
  leadIn: boolean;
  samples: number;
  /** A sample is the mean of this many steps. */
  stepsEach: number;
}

export interface OpenOptions {
  scenario: string;
  size: number;
  seed: number;
}

/** Times are whole microseconds. */
export interface PageApi {
  /** In a page built to inspect a file, which has only this: its default export, as plain data. */
  outline(): unknown;
  describe(): { title?: string; timerStepUs: number };
  /** Chooses the screen, and unmounts any earlier one. */
  open(options: OpenOptions): void;
  mount(): void;
  unmount(): void;
  /** Compares the screen with the reference model. */
  check(step: string): void;
  /** Chooses the operation for the calls below, and restarts its random sequence. */
  select(operation: string): void;
  /** One step in three parts, so that V8's counters can enclose `fire` alone. */
  prepare(): void;
  /** Gives the bytes by which the heap grew. A trace has the step between two marks. */
  fire(mark: string): number;
  finish(): StepCounts;
  /** A further step, and the style that it leaves to be worked out, between two marks of a trace. It is also a `fire`. */
  restyle(mark: string, markOfFire: string): number;
  /**
   * Takes a step and lingers for what comes late. Gives the whole stretch, when the clock ran in it, and when
   * the browser sent an event of its own.
   */
  audit(): { from: number; to: number; spans: [number, number][]; events: number[] };
  /** Whether a wrong screen is right after a wait for workers and servers. */
  comesRight(): boolean;
  /** The delay of a timer that the last step set and that was not waited for. */
  laterTimerMs(): number | undefined;
  /** Takes the same few steps over and over, until either limit. Gives how many it took. */
  replay(steps: number, ms: number): number;
  /** Untimed steps. Gives how many it took, and the pace of the later ones. */
  warmUp(loops: Limits[]): { steps: number; stepMs: number };
  /** Takes steps until either limit, and gives when each step's timed part began and ended, for reading a profile. */
  windows(steps: number, ms: number): [number, number][];
  slice(slice: Slice): number[];
  /** Turns drawing off, or on and waits for a frame. A page starts with it off. */
  draw(isOn: boolean): void;
  /** One drawn step: the time that a person waits for it. */
  answer(): number;
  frames(count: number): number[];
  stream(updates: number): StreamSample;
  /** Sets up this many steps of typing, and gives the keys for the browser to send. */
  awaitKeys(count: number): Key[];
  /** Once they have been sent. */
  typed(): TypingSample;
  /** Plays each group of actions in one task, and checks the screen after it. */
  play(events: ActionCall[][]): void;
  /** In a page built for `statebench concurrent`, which has only this. */
  observe(script: Script): Observation[];
  /** Likewise for `statebench hydration`. */
  hydrate(visit: Visit): Hydrated;
}
