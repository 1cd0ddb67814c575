// For what-if.csv: what a step would take if each context were changed.

import { sum } from "simple-statistics";
import { ALL_CONTEXTS } from "../../core/results/keys.ts";
import type { Cause, WhatIf } from "../../core/results/schema.ts";
import { cached } from "../../core/support/cache.ts";
import { causeKey } from "../name/causes.ts";
import { byCommit, type ContextFix, changeFor, fixesFor, type Use } from "./rules/contexts.ts";
import { msOf, type Saving, savingOf } from "./saving.ts";
import { NEARLY } from "./work-list.ts";

export type Outlook = Omit<WhatIf, "scenario" | "operation" | "store">;

function outlookOn(cause: Cause, uses: [Use, ...Use[]], total: number): Outlook {
  const savings = new Map<ContextFix, Saving>();
  const savingBy = (fix: ContextFix): Saving =>
    cached(savings, fix, () =>
      savingOf(
        byCommit(uses).flatMap(([commit, indexes]) => {
          const change = changeFor(fix, commit, indexes);
          return change ? { commit, change } : [];
        }),
      ),
    );
  const most = savingBy("selectors").gone.length;
  const fix =
    most > 0 ? fixesFor(uses).find((each) => savingBy(each).gone.length >= NEARLY * most) : undefined;
  const { gone, surely } = savingBy(fix ?? "selectors");
  return {
    cause,
    status: most === 0 && cause.renders > 0 && cause.idle === 0 ? "all-needed" : "ok",
    renders: total - gone.length,
    mostRenders: surely < gone.length ? total - surely : undefined,
    savedMs: msOf(gone),
    fix,
  };
}

/** Each context alone, and then all of the app's own together. */
export function outlooksOn(contexts: readonly [Use, ...Use[]][], causes: readonly Cause[]): Outlook[] {
  const total = sum(causes.map(({ renders }) => renders));
  const each = contexts.map((uses) => {
    const counted = causes.find((cause) => uses.some((use) => causeKey(use.cause) === causeKey(cause)));
    return outlookOn(counted ?? { ...uses[0].cause, renders: 0, idle: 0 }, uses, total);
  });
  each.sort((a, b) => (a.renders ?? 0) - (b.renders ?? 0));
  const own = contexts.flat().filter(({ cause }) => !cause.isInLibrary);
  const all: Cause = { kind: "context", source: ALL_CONTEXTS, renders: 0, idle: 0 };
  return own.length > 0 ? [...each, outlookOn(all, own as [Use, ...Use[]], total)] : each;
}
