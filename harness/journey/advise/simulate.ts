// Which of a commit's renders would stay after a change to the code. Every fix is judged by this.
import type { Flow, Rendering } from "../page/protocol.ts";

export interface Change {
  /** The indexes of the new values that it is made to. */
  moved?: ReadonlySet<number>;
  /** Whether a reader of those renders only if it has work to do, as with selectors. Or the readers that do so. */
  sparesReaders?: boolean | ReadonlySet<number>;
  /** Whether the state leaves the component that holds it now. */
  movesState?: boolean;
  /** Renders that no longer follow their owner's, and those that no longer follow their own hook, unless they are needed. */
  memoized?: ReadonlySet<number>;
  silenced?: ReadonlySet<number>;
  /** Renders that go, and that stay, whatever they did. */
  dropped?: ReadonlySet<number>;
  kept?: ReadonlySet<number>;
  /** Renders in whose place a new wrapper renders. */
  wrapped?: ReadonlySet<number>;
}

export interface Outcome {
  needed: boolean[];
  stays: boolean[];
  /** Those that go, with nothing new in their place. */
  gone: number[];
}

/** A render that has an effect is needed, and so is whatever brought it the data for that. */
function needsIn({ renders, values }: Flow, { moved, movesState }: Change, hasEffect: boolean[]): boolean[] {
  const needed = [...hasEffect];
  const need = (render: number | undefined): void => {
    if (render !== undefined) needed[render] = true;
  };
  for (const [index, { hasData, owner }] of values.entries())
    if (hasData && !(movesState && moved?.has(index))) need(owner);
  // An owner comes before what it gives.
  for (let index = renders.length - 1; index >= 0; index--) {
    if (!needed[index]) continue;
    const { owner, reads, hasOwnReason, isHandedAnything, isHandedData } = renders[index] as Rendering;
    const hasData = hasOwnReason || reads.some((value) => values[value]?.hasData);
    if (isHandedData) need(owner);
    if (hasData) continue;
    // Its data can only have come through a function or an element: in its props, or else in a context.
    if (isHandedAnything || reads.length === 0) need(owner);
    else for (const value of reads) need(values[value]?.owner);
  }
  return needed;
}

/** The renders whose own state feeds a moved value. */
function stateHoldersIn({ renders, values }: Flow, moved: Change["moved"] = new Set()): Set<number> {
  const holderFrom = (index = -1): number[] => {
    const { hasOwnReason, isHandedData, owner } = renders[index] ?? {};
    return hasOwnReason ? [index] : isHandedData ? holderFrom(owner) : [];
  };
  return new Set(
    [...moved].flatMap((value) => (values[value]?.hasData ? holderFrom(values[value].owner) : [])),
  );
}

/** `hasEffect` says of each render whether it did something that the user would miss. */
export function simulate(flow: Flow, change: Change, hasEffect: boolean[]): Outcome {
  const { moved, sparesReaders, movesState, memoized, silenced, dropped, kept, wrapped } = change;
  const [needed, stateHolders] = [needsIn(flow, change, hasEffect), stateHoldersIn(flow, moved)];
  const stays: boolean[] = [];
  const goesOn = (owner: number | undefined): boolean => owner === undefined || !!stays[owner];
  const isSpared = (index: number): boolean =>
    !needed[index] && (typeof sparesReaders === "object" ? sparesReaders.has(index) : !!sparesReaders);
  const isWoken = (index: number, reads: readonly number[]): boolean =>
    reads.some((value) => (moved?.has(value) ? !isSpared(index) : goesOn(flow.values[value]?.owner)));
  flow.renders.forEach(({ owner, reads, hasOwnReason, hasNewProps }, index) => {
    const isIdle = !needed[index];
    const isSilent = isIdle && (silenced?.has(index) || (movesState && stateHolders.has(index)));
    const follows = hasNewProps && goesOn(owner) && !(isIdle && memoized?.has(index));
    stays[index] =
      !!kept?.has(index) ||
      (!dropped?.has(index) && (follows || (hasOwnReason && !isSilent) || isWoken(index, reads)));
  });
  // A holder whose state moves to a provider of its own is replaced by that.
  const replaced = movesState && !sparesReaders ? stateHolders : wrapped;
  return { needed, stays, gone: [...stays.keys()].filter((index) => !stays[index] && !replaced?.has(index)) };
}
