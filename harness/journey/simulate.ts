// Which of a commit's renders would stay if some of its contexts were changed.
import type { Flow, Rendering } from "./page/protocol.ts";

export interface Change {
  /** The indexes of the new values that it is made to. */
  moved: ReadonlySet<number>;
  /** Whether a reader renders only if it has work to do, as with selectors. */
  sparesReaders: boolean;
  /** Whether the state leaves the component that holds it now. */
  sparesOwners: boolean;
}

export interface Outcome {
  needed: boolean[];
  stays: boolean[];
  /** The renders whose own state feeds a moved value. */
  owners: Set<number>;
}

/** A render that works is needed, and so is whatever brought it the data for that. */
function needsIn({ renders, values }: Flow, { moved, sparesOwners }: Change, works: boolean[]): boolean[] {
  const needed = [...works];
  const need = (render: number | undefined): void => {
    if (render !== undefined) needed[render] = true;
  };
  for (const [index, { hasData, giver }] of values.entries())
    if (hasData && !(sparesOwners && moved.has(index))) need(giver);
  // A giver comes before what it gives.
  for (let index = renders.length - 1; index >= 0; index--) {
    if (!needed[index]) continue;
    const { giver, reads, hasOwnReason, isHandedAnything, isHandedData } = renders[index] as Rendering;
    const hasData = hasOwnReason || reads.some((value) => values[value]?.hasData);
    if (isHandedData) need(giver);
    if (hasData) continue;
    // Its data can only have come through a function or an element: in its props, or else in a context.
    if (isHandedAnything || reads.length === 0) need(giver);
    else for (const value of reads) need(values[value]?.giver);
  }
  return needed;
}

function ownersIn({ renders, values }: Flow, moved: Change["moved"]): Set<number> {
  const ownerFrom = (index = -1): number[] => {
    const { hasOwnReason, isHandedData, giver } = renders[index] ?? {};
    return hasOwnReason ? [index] : isHandedData ? ownerFrom(giver) : [];
  };
  return new Set(
    [...moved].flatMap((value) => (values[value]?.hasData ? ownerFrom(values[value].giver) : [])),
  );
}

/** `works` says of each render whether it did something that the user would miss. */
export function simulate(flow: Flow, change: Change, works: boolean[]): Outcome {
  const { moved, sparesReaders, sparesOwners } = change;
  const [needed, owners] = [needsIn(flow, change, works), ownersIn(flow, moved)];
  const stays: boolean[] = [];
  const goesOn = (giver: number | undefined): boolean => giver === undefined || !!stays[giver];
  for (const [index, { giver, reads, hasOwnReason, hasNewProps }] of flow.renders.entries()) {
    const isWokenBy = (value: number): boolean =>
      moved.has(value) ? !sparesReaders || !!needed[index] : goesOn(flow.values[value]?.giver);
    stays[index] =
      (hasNewProps && goesOn(giver)) ||
      (hasOwnReason && (needed[index] || !sparesOwners || !owners.has(index))) ||
      reads.some(isWokenBy);
  }
  return { needed, stays, owners };
}
