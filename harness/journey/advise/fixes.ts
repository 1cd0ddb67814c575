// How many of a commit's renders each way of mending some contexts would save.
import { sum } from "simple-statistics";
import type { WhatIf } from "../../core/results/schema.ts";
import type { Flow, Rendering } from "../page/protocol.ts";
import { type Outcome, simulate } from "./simulate.ts";

export type Fix = NonNullable<WhatIf["fix"]>;

/** The simplest first. */
export const FIXES: Fix[] = ["memoize", "own-provider", "split", "selectors"];

const goneIn = ({ stays }: Outcome): number => stays.filter((stay) => !stay).length;

/** `hasEffect` decides whether the fix applies, and `kept` which renders it must then leave. */
export function savedBy(
  fix: Fix,
  flow: Flow,
  indexes: readonly number[],
  hasEffect: boolean[],
  kept = hasEffect,
): number {
  const { renders, values } = flow;
  const moved = new Set(fix === "memoize" ? indexes.filter((index) => !values[index]?.hasData) : indexes);
  if (moved.size === 0) return 0;
  const movesState = fix === "own-provider" || fix === "selectors";
  const change = { moved, sparesReaders: fix !== "own-provider", movesState };
  const outcome = simulate(flow, change, hasEffect);
  const { needed, stays, stateHolders } = outcome;
  const gone = goneIn(kept === hasEffect ? outcome : simulate(flow, change, kept));
  const reads = (render: Rendering): boolean => render.reads.some((value) => moved.has(value));

  // The new provider renders too.
  if (fix === "own-provider") return Math.max(0, gone - stateHolders.size);
  if (fix === "memoize") {
    // A function such as `isSelected` carries data, and memoizing it would leave the screen stale.
    const hasNoOtherData = (render: Rendering): boolean =>
      !render.hasOwnReason &&
      !render.isHandedAnything &&
      !render.reads.some((value) => values[value]?.hasData);
    if (renders.some((render, at) => needed[at] && reads(render) && hasNoOtherData(render))) return 0;
  }
  if (fix === "split") {
    const exposed = sum(indexes.map((index) => values[index]?.keys?.exposed ?? Number.POSITIVE_INFINITY));
    if (!(exposed <= renders.filter((render, at) => needed[at] && stays[at] && reads(render)).length))
      return 0;
  }
  return gone;
}

/** With selectors: for each render that would stay only because a needed reader is above it, that reader's component. */
export function belowReaders(flow: Flow, indexes: readonly number[], hasEffect: boolean[]): number[] {
  const moved = new Set(indexes);
  const { needed, stays, stateHolders } = simulate(
    flow,
    { moved, sparesReaders: true, movesState: true },
    hasEffect,
  );
  const readers: (number | undefined)[] = [];
  return flow.renders.flatMap(({ component, owner = -1, hasNewProps, hasOwnReason, reads }, index) => {
    const isBelow = hasNewProps && stays[owner];
    const isReader =
      needed[index] &&
      (stateHolders.has(index) || (!hasOwnReason && reads.some((value) => moved.has(value))));
    readers[index] = isBelow ? readers[owner] : isReader ? component : undefined;
    return isBelow ? (readers[index] ?? []) : [];
  });
}
