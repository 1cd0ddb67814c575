// A cell's samples, by the time that they give. The round is the independent sample: its pages are fresh.
import { mean } from "simple-statistics";
import { type Estimate, estimateGeometric, marginPercent, midmean } from "./estimate.ts";

/** One store's samples from one page, in microseconds. Rounds with the same index were taken together. */
export interface Round {
  index: number;
  /** Empty in a round of new pages. */
  slices?: number[][];
  /** One time, which stands for all its slices. */
  update?: number;
  early?: number[];
  frames?: number[];
  stream?: { latencies: number[] };
  typing?: { keys: number[]; catchUp: number };
}

/** A round's microseconds of each time, by turn. */
const TURNS = {
  "first-ms": ({ early }) => early?.slice(0, 1),
  "early-ms": ({ early }) => early?.slice(1),
  "input-ms": ({ typing }) => typing?.keys.slice(1),
  "catch-up-ms": ({ typing }) => typing && [typing.catchUp],
  "frame-ms": ({ frames }) => frames,
  "update-ms": ({ slices, update }) => (update === undefined ? slices?.map(midmean) : [update]),
  "latency-ms": ({ stream }) => stream?.latencies,
} satisfies Record<string, (round: Round) => number[] | undefined>;

export type Time = keyof typeof TURNS;
export const TIMES = Object.keys(TURNS) as Time[];

export const turnsOf = (time: Time, round: Round): number[] => TURNS[time](round) ?? [];

export const warmSamples = ({ slices, update }: Round): number[] =>
  slices?.flat() ?? (update === undefined ? [] : [update]);

export const isWarm = ({ slices, update }: Round): boolean => !!slices?.length || update !== undefined;

/** A sample can be 0 when an update is shorter than the timer's step. */
export const toMs = (microseconds: number): number => Math.max(microseconds, 1) / 1000;

function overRounds(
  samples: readonly number[][],
  figureOf: (samples: number[]) => number,
): Estimate | undefined {
  const figures = samples.filter(({ length }) => length > 0).map((some) => toMs(figureOf(some)));
  return figures.length > 0 ? estimateGeometric(figures) : undefined;
}

/** Of one cell alone, for where nothing is compared. */
export const typicalMs = (time: Time, rounds: readonly Round[]): Estimate | undefined =>
  overRounds(
    rounds.map((round) => turnsOf(time, round)),
    midmean,
  );

/** Garbage collection and all. */
export const meanMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds.map(warmSamples), mean);

/** Rounds before an interval is trusted to stop on. */
const ROUNDS_BEFORE_STOPPING = 6;

/** The stopping rule. It looks at the interval's width, never at where the interval lies. */
export function isPrecise(estimate: Estimate | undefined, rounds: number, percent: number): boolean {
  return estimate !== undefined && rounds >= ROUNDS_BEFORE_STOPPING && marginPercent(estimate) <= percent;
}
