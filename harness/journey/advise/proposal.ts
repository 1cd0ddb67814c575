// What a rule gives: a fix, and the change that it would make to one commit.
import { groupBy } from "../../core/results/keys.ts";
import type { Fix } from "../../core/results/schema.ts";
import type { Rendering } from "../page/protocol.ts";
import type { Commit } from "./commit.ts";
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

export type Indexed = Rendering & { at: number };

/** The renders that have a key, in groups by it. */
export function rendersBy(
  { flow }: Commit,
  keyOf: (render: Indexed) => string | number | false | undefined,
): [Indexed, ...Indexed[]][] {
  const groups = groupBy(
    flow.renders.map((render, at) => ({ ...render, at })),
    (render) => keyOf(render) ?? false,
  );
  groups.delete(false);
  return [...groups.values()] as [Indexed, ...Indexed[]][];
}

export const indexesOf = (renders: readonly Indexed[]): Set<number> => new Set(renders.map(({ at }) => at));
