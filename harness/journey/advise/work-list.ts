// From each step's candidates to a journey's fixes, in order. Each is promised what it saves after those before it.
import { sum } from "simple-statistics";
import { fixKey, groupBy } from "../../core/results/keys.ts";
import { FIXES, type Fix } from "../../core/results/schema.ts";
import type { Candidate } from "./candidates.ts";
import type { Cost } from "./commit.ts";
import { isDoubtful, msOf } from "./saving.ts";

/** A simpler fix is advised if it saves this share of the renders that another would. */
export const NEARLY = 0.9;
/** A fix that has less than this share of its saving left in every step is only another way to those before it. */
const OWN_SHARE = 0.5;

export type InStep = Candidate & { key: Pick<Fix, "scenario" | "operation" | "store"> };

/** One fix in all its steps, less the renders that are saved already. */
interface Remainder {
  steps: readonly InStep[];
  fixes: Fix[];
  left: Set<Cost>;
  ms: number;
  isOwn: boolean;
  /** 1 if it is doubtful. */
  doubt: number;
}

function remainderOf(steps: readonly InStep[], saved: ReadonlySet<Cost>): Remainder {
  const parts = steps.map((step) => ({ ...step, left: step.gone.filter((render) => !saved.has(render)) }));
  const fixes = parts.flatMap(({ key, about, gone, surely, ms, left }): Fix | [] => {
    if (left.length === 0) return [];
    const leastRenders = surely < gone.length ? Math.max(0, left.length - (gone.length - surely)) : undefined;
    return {
      ...key,
      ...about,
      renders: left.length,
      leastRenders,
      ms: Number(((ms * msOf(left)) / (msOf(gone) || 1)).toFixed(1)),
    };
  });
  const left = new Set(parts.flatMap((part) => part.left));
  const least = sum(fixes.map(({ renders, leastRenders = renders }) => leastRenders));
  return {
    steps,
    fixes,
    left,
    ms: sum(fixes.map(({ ms }) => ms)),
    isOwn: parts.some((part) => part.left.length > Math.max(1, OWN_SHARE * part.gone.length)),
    doubt: Number(isDoubtful({ least, renders: left.size })),
  };
}

/** `transitions` are the contexts that a transition updates in any step. A store would make that block, so they get another fix. */
export function workList(all: readonly InStep[], transitions: readonly string[]): Fix[] {
  const candidates = all.filter(({ about: { fix, subject = "", isTransition } }) =>
    transitions.includes(subject) ? fix !== "selectors" : !isTransition,
  );
  const saved = new Set<Cost>();
  const rank = ({ fixes }: Remainder): number => FIXES.indexOf((fixes[0] as Fix).fix);
  const list: Fix[] = [];
  let open: (readonly InStep[])[] = [...groupBy(candidates, ({ about }) => fixKey(about)).values()];
  for (;;) {
    const remainders = open
      .map((steps) => remainderOf(steps, saved))
      .filter(({ isOwn }) => isOwn)
      .sort((a, b) => a.doubt - b.doubt || b.ms - a.ms || b.left.size - a.left.size);
    if (!remainders[0]) return list;
    const largest = [...remainders[0].left];
    const [best] = remainders
      .filter(({ left }) => largest.filter((render) => left.has(render)).length >= NEARLY * largest.length)
      .sort((a, b) => a.doubt - b.doubt || rank(a) - rank(b)) as [Remainder];
    for (const render of best.left) saved.add(render);
    list.push(...best.fixes);
    open = remainders.map(({ steps }) => steps);
  }
}
