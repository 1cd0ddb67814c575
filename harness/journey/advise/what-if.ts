// What changing each context would save in one step, and the simplest way, from the commits of a counted visit.

import { sum } from "simple-statistics";
import { ALL_CONTEXTS, groupBy, unique } from "../../core/results/keys.ts";
import type { Cause, WhatIf } from "../../core/results/schema.ts";
import type { Legend } from "../collect/step-counts.ts";
import { causeKey, type Named, providerIn, whereIs } from "../name/causes.ts";
import type { Component } from "../name/names.ts";
import type { Flow, NewValue } from "../page/protocol.ts";
import { belowReaders, FIXES, type Fix, savedBy } from "./fixes.ts";

export type Advice = Omit<WhatIf, "scenario" | "operation" | "store">;

/** A simpler fix is advised if it gives this share of what selectors would. */
const NEARLY = 0.9;
/** A needed reader is named if it renders this share of the step, and at least so many. */
const HEAVY = { share: 0.25, renders: 10 };

interface Commit {
  legend: Legend;
  flow: Flow;
  /** By render. */
  components: Component[];
  hasEffect: boolean[];
  /** The same, if all that the app's own components may have done matters. */
  mayHaveEffect: boolean[];
}

/** One new value, under the context that an author would change. */
interface Use {
  commit: Commit;
  index: number;
  cause: Named;
  /** For a library's context: the line on which the app renders its provider with nothing really new. */
  handedAt?: string;
}

const isLibrarys = (component?: Component): boolean => !!component?.place?.library;

async function named(legend: Legend, flow: Flow): Promise<Commit> {
  const components = await Promise.all(flow.renders.map(({ component }) => legend.componentAt(component)));
  const hasEffect = flow.renders.map((render) => !!render.hasEffect);
  // A selector cannot go into a library's component, so whoever hands that new data must render, even if it is ignored.
  for (const [at, { owner = -1, isHandedData }] of flow.renders.entries())
    if (isHandedData && isLibrarys(components[at]) && components[owner] && !isLibrarys(components[owner]))
      hasEffect[owner] = true;
  // A library's component does not rely on being rendered for nothing.
  const mayHaveEffect = flow.renders.map(
    (render, at) => hasEffect[at] || (!!render.mayHaveEffect && !isLibrarys(components[at])),
  );
  return { legend, flow, components, hasEffect, mayHaveEffect };
}

function handedAt({ flow, components }: Commit, { owner, hasData }: NewValue): string | undefined {
  if (hasData) return undefined;
  for (let at = owner ?? -1; isLibrarys(components[at]); ) {
    const { owner: above = -1, hasNewProps, isHandedData } = flow.renders[at] ?? {};
    const place = components[above]?.place;
    if (!hasNewProps || isHandedData) break;
    if (place && !place.library) return whereIs(providerIn(place, components[at]?.name));
    at = above;
  }
  return undefined;
}

async function usesIn(commit: Commit): Promise<Use[]> {
  const { legend, flow, components } = commit;
  const waking = new Set(flow.renders.flatMap(({ hasNewProps, reads }) => (hasNewProps ? [] : reads)));
  const uses: Use[] = [];
  for (const [index, value] of flow.values.entries()) {
    // Libraries have many contexts whose readers their parents render in any case.
    if (isLibrarys(components[value.owner ?? -1]) && !waking.has(index)) continue;
    uses.push({
      commit,
      index,
      cause: await legend.causeAt(value.origin),
      handedAt: handedAt(commit, value),
    });
  }
  return uses;
}

async function adviceOn(cause: Cause, uses: readonly Use[], total: number): Promise<Advice> {
  const commits = [...groupBy(uses, ({ commit }) => commit)].map(([commit, some]) => ({
    ...commit,
    moved: some.map(({ index }) => index),
  }));
  const savings = (fix: Fix, kind: "hasEffect" | "mayHaveEffect" = "hasEffect"): number[] =>
    commits.map((commit) => savedBy(fix, commit.flow, commit.moved, commit.hasEffect, commit[kind]));
  const handed = uses[0]?.handedAt;
  const most = sum(savings("selectors"));
  const possible: Fix[] = handed ? ["memoize"] : cause.isInLibrary ? [] : FIXES;
  const fix = most > 0 ? possible.find((each) => sum(savings(each)) >= NEARLY * most) : undefined;
  const saved = savings(fix ?? "selectors");
  const surely = sum(savings(fix ?? "selectors", "mayHaveEffect"));

  const below = commits.flatMap(({ legend, flow, moved, hasEffect }) =>
    belowReaders(flow, moved, hasEffect).map((component) => legend.componentAt(component)),
  );
  const [heavy = []] = [...groupBy(await Promise.all(below), ({ name }) => name).values()]
    .filter((same) => same.length >= Math.max(HEAVY.renders, HEAVY.share * total) && !isLibrarys(same[0]))
    .sort((a, b) => b.length - a.length);
  const keys = unique(uses.flatMap(({ commit, index }) => commit.flow.values[index]?.keys?.steady ?? []));
  return {
    cause,
    status: most === 0 && cause.renders > 0 && cause.idle === 0 ? "all-needed" : "ok",
    renders: total - sum(saved),
    mostRenders: surely < sum(saved) ? total - surely : undefined,
    savedMs: sum(commits.map(({ flow }, at) => (flow.ms * (saved[at] ?? 0)) / flow.renders.length)),
    fix,
    fixAt: fix && handed,
    keys: fix === "split" ? await commits[0]?.legend.keysInCode(keys.sort()) : undefined,
    reader:
      heavy[0] && !cause.isInLibrary
        ? { name: heavy[0].name, where: whereIs(heavy[0].place), renders: heavy.length }
        : undefined,
  };
}

/** Each context alone, and then all of the app's own together. */
export async function adviceFor(
  flows: readonly { legend: Legend; flow: Flow }[],
  causes: readonly Cause[],
): Promise<Advice[]> {
  const total = sum(causes.map(({ renders }) => renders));
  const uses: Use[] = [];
  for (const { legend, flow } of flows)
    for (const use of await usesIn(await named(legend, flow))) uses.push(use);
  // One provider of a library may hold several contexts, and one useMemo mends them all.
  const contexts = [...groupBy(uses, (use) => use.handedAt ?? causeKey(use.cause)).values()];
  const advice: Advice[] = [];
  for (const same of contexts) {
    const keys = new Set(same.map(({ cause }) => causeKey(cause)));
    const counted = causes.find((cause) => keys.has(causeKey(cause)));
    advice.push(await adviceOn(counted ?? { ...(same[0] as Use).cause, renders: 0, idle: 0 }, same, total));
  }
  advice.sort((a, b) => (a.renders ?? 0) - (b.renders ?? 0));
  const own = uses.filter(({ cause }) => !cause.isInLibrary);
  const all: Cause = { kind: "context", source: ALL_CONTEXTS, renders: 0, idle: 0 };
  return own.length > 0 ? [...advice, await adviceOn(all, own, total)] : advice;
}
