// Renders that a context started: the app's own, one of a library that the app feeds, and one that it only reads.
import { sum } from "simple-statistics";
import { groupBy, ifAny, unique } from "../../../core/results/keys.ts";
import type { WhatIf } from "../../../core/results/schema.ts";
import { causeKey, elementIn, type Named, whereIs } from "../../name/causes.ts";
import type { Component } from "../../name/names.ts";
import type { NewValue, Rendering } from "../../page/protocol.ts";
import { type Commit, isLibrarys, isTheApps } from "../commit.ts";
import { indexesOf, type Proposal, rendersBy } from "../proposal.ts";
import { type Change, simulate } from "../simulate.ts";

export type ContextFix = NonNullable<WhatIf["fix"]>;

/** One new value, under the context that an author would change. */
export interface Use {
  commit: Commit;
  index: number;
  cause: Named;
  /** For a library's context: who renders its provider with nothing really new, and on which line. */
  feeder?: { name: string; where?: string };
}

function feederOf({ flow, components }: Commit, { owner, hasData }: NewValue): Use["feeder"] {
  if (hasData) return undefined;
  for (let at = owner ?? -1; isLibrarys(components[at]); ) {
    const { owner: above = -1, hasNewProps, isHandedData } = flow.renders[at] ?? {};
    const { name = "", place } = components[above] ?? {};
    if (!hasNewProps || isHandedData) break;
    if (place && !place.library) return { name, where: whereIs(elementIn(place, components[at]?.name)) };
    at = above;
  }
  return undefined;
}

/** A step's new values, by context. One provider of a library may hold several contexts, and one useMemo mends them all. */
export async function contextsIn(commits: readonly Commit[]): Promise<[Use, ...Use[]][]> {
  const uses: Use[] = [];
  for (const commit of commits) {
    const { legend, flow, components } = commit;
    const waking = new Set(flow.renders.flatMap(({ hasNewProps, reads }) => (hasNewProps ? [] : reads)));
    for (const [index, value] of flow.values.entries()) {
      // Libraries have many contexts whose readers their parents render in any case.
      if (isLibrarys(components[value.owner ?? -1]) && !waking.has(index)) continue;
      uses.push({
        commit,
        index,
        cause: await legend.causeAt(value.origin),
        feeder: feederOf(commit, value),
      });
    }
  }
  return [...groupBy(uses, (use) => use.feeder?.where ?? causeKey(use.cause)).values()] as [Use, ...Use[]][];
}

export const byCommit = (uses: readonly Use[]): [Commit, number[]][] =>
  [...groupBy(uses, ({ commit }) => commit)].map(([commit, some]) => [
    commit,
    some.map(({ index }) => index),
  ]);

/** Undefined if the fix would not work in this commit. */
export function changeFor(
  fix: ContextFix,
  { flow, hasEffect }: Commit,
  indexes: readonly number[],
): Change | undefined {
  const { renders, values } = flow;
  // useMemo cannot help a value that is made from a new copy of a state.
  const isMemoizable = ({ hasData, owner = -1 }: NewValue): boolean =>
    !hasData && !renders[owner]?.own?.isEqual;
  const moved = new Set(
    fix === "memoize" ? indexes.filter((index) => isMemoizable(values[index] as NewValue)) : indexes,
  );
  if (moved.size === 0) return undefined;
  const change = {
    moved,
    sparesReaders: fix !== "own-provider",
    movesState: fix === "own-provider" || fix === "selectors",
  };
  if (change.movesState) return change;
  const { needed, stays } = simulate(flow, change, hasEffect);
  const needingIt = renders.filter(
    ({ reads }, at) => needed[at] && reads.some((value) => moved.has(value)) && stays[at],
  );
  // A function such as `isSelected` carries data, and memoizing it would leave the screen stale.
  const hasNoOtherData = ({ hasOwnReason, isHandedAnything, reads }: Rendering): boolean =>
    !hasOwnReason && !isHandedAnything && !reads.some((value) => values[value]?.hasData);
  if (fix === "memoize" && needingIt.some(hasNoOtherData)) return undefined;
  const exposed = sum(indexes.map((index) => values[index]?.keys?.exposed ?? Number.POSITIVE_INFINITY));
  if (fix === "split" && !(exposed <= needingIt.length)) return undefined;
  return change;
}

export const isInTransition = (uses: readonly Use[]): boolean => uses.some(({ commit }) => !commit.didBlock);

/** The fixes that the app can make to a context. A store would make a transition block. */
export function fixesFor(uses: readonly [Use, ...Use[]]): ContextFix[] {
  const [{ cause, feeder }] = uses;
  if (feeder || cause.isInLibrary) return feeder ? ["memoize"] : [];
  return ["memoize", "own-provider", "split", ...(isInTransition(uses) ? [] : (["selectors"] as const))];
}

/** The keys that have new data, and that readers with nothing new to show used all the same. */
function coarseKeys({ commit, index, cause }: Use): Pick<Proposal["about"], "names" | "reader"> {
  const isCoarse = (key: string): boolean =>
    !!cause.changed?.includes(key) && !!commit.flow.values[index]?.changedObjects?.includes(key);
  const [readers = []] = rendersBy(
    commit,
    ({ at, component, reads, uses = [] }) =>
      reads.includes(index) && !commit.hasEffect[at] && uses.some(isCoarse) && component,
  ).sort((a, b) => b.length - a.length);
  const names = ifAny(unique(readers.flatMap(({ uses = [] }) => uses)).filter(isCoarse));
  return { names, reader: names && commit.components[readers[0]?.at ?? -1]?.name };
}

async function changingIt(uses: readonly [Use, ...Use[]], fix: ContextFix): Promise<Proposal[]> {
  const [{ commit: first, index, cause, feeder }] = uses;
  const holder = first.components[first.flow.values[index]?.owner ?? -1];
  const steady = unique(uses.flatMap((use) => use.commit.flow.values[use.index]?.keys?.steady ?? [])).sort();
  const about: Proposal["about"] = {
    fix,
    component: feeder?.name ?? holder?.name ?? cause.source,
    where: feeder?.where ?? cause.where,
    subject: feeder ? undefined : cause.source,
    library: cause.library,
    ...(fix === "split" && { names: await first.legend.keysInCode(steady) }),
    ...(fix === "selectors" && uses.map(coarseKeys).find(({ reader }) => reader)),
  };
  return byCommit(uses).flatMap(([commit, indexes]) => {
    const change = changeFor(fix, commit, indexes);
    return change ? { about, commit, change } : [];
  });
}

/** A reader can stop reading a context that must stay as it is: a library's, or one that a transition updates. */
async function handingDown(commit: Commit, uses: readonly Use[]): Promise<Proposal[]> {
  const { legend, components } = commit;
  const moved = new Set(uses.map(({ index }) => index));
  const proposals: Proposal[] = [];
  for (const readers of rendersBy(
    commit,
    ({ at, component, reads }) =>
      isTheApps(components[at]) && reads.some((value) => moved.has(value)) && component,
  )) {
    const { name, place } = components[readers[0].at] as Component;
    const [value = -1, stack] =
      readers
        .flatMap(({ stacks = {} }) => Object.entries(stacks))
        .find(([index]) => moved.has(Number(index))) ?? [];
    const [hook, { cause }] = [
      await legend.hookAt(stack),
      uses.find(({ index }) => index === Number(value)) ?? (uses[0] as Use),
    ];
    // What a hook makes of its arguments, as a field's does, cannot be read for the component elsewhere.
    if (cause.isInLibrary && (!hook || hook.hasArguments)) continue;
    proposals.push({
      commit,
      change: {
        moved,
        wrapped: readers.length > 1 ? undefined : indexesOf(readers),
        sparesReaders: indexesOf(readers),
        memoized: indexesOf(readers.filter(({ isHandedAnything }) => !isHandedAnything)),
      },
      about: {
        fix: readers.length > 1 ? "read-in-parent" : "read-in-wrapper",
        component: name,
        where: hook?.where ?? whereIs(place),
        subject: cause.isInLibrary ? hook?.name : cause.source,
        library: cause.library,
        needsMemo: (!readers[0].isMemo && !commit.isCompiled) || undefined,
        // For a context of the app's own, the work list keeps this fix only if that is so.
        isTransition: !cause.isInLibrary || undefined,
      },
    });
  }
  return proposals;
}

export async function contextProposals(contexts: readonly [Use, ...Use[]][]): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const uses of contexts)
    for (const fix of fixesFor(uses)) proposals.push(...(await changingIt(uses, fix)));
  const read = contexts.filter(([{ feeder }]) => !feeder).flat();
  // One hook may read several contexts of its library.
  for (const [commit, all] of groupBy(read, (use) => use.commit)) {
    for (const uses of groupBy(all, ({ cause }) => cause.library ?? causeKey(cause)).values())
      proposals.push(...(await handingDown(commit, uses)));
  }
  return proposals;
}
