// What a rule gives: a fix, and the change that it would make to one commit.
import { groupBy } from "../../core/results/keys.ts";
import type { Fix } from "../../core/results/schema.ts";
import type { Commit, Indexed } from "./commit.ts";
import type { Change } from "./simulate.ts";

export type About = Omit<
  Fix,
  "scenario" | "operation" | "store" | "renders" | "leastRenders" | "ms" | "cause"
>;

export interface Proposal {
  about: About;
  commit: Commit;
  change: Change;
}

export type Rule = (commit: Commit) => Promise<Proposal[]>;

/** The renders that have a key, in groups by it. */
export function rendersBy(
  { renders }: Commit,
  keyOf: (render: Indexed) => string | number | false | undefined,
): [Indexed, ...Indexed[]][] {
  const groups = groupBy(renders, (render) => keyOf(render) ?? false);
  groups.delete(false);
  return [...groups.values()] as [Indexed, ...Indexed[]][];
}

export const indexesOf = (renders: readonly Indexed[]): Set<number> => new Set(renders.map(({ at }) => at));
