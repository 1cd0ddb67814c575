// What some proposals save together, as renders that can be told from another fix's.

import { sum } from "simple-statistics";
import { unique } from "../../core/results/keys.ts";
import type { Cost } from "./commit.ts";
import type { Proposal } from "./proposal.ts";
import { simulate } from "./simulate.ts";

export interface Saving {
  gone: Cost[];
  /** How many of those go even if every render that may be needed is. */
  surely: number;
}

export const msOf = (renders: readonly Cost[]): number => sum(renders.map(({ ms }) => ms));

/** Whether most of a saving rests on renders that may be needed. */
export const isDoubtful = ({ least, renders }: { least: number; renders: number }): boolean =>
  least < renders / 2;

export function savingOf(proposals: readonly Pick<Proposal, "commit" | "change">[]): Saving {
  const goneIf = (key: "hasEffect" | "mayHaveEffect"): Cost[] =>
    unique(
      proposals.flatMap(({ commit, change }) =>
        simulate(commit.flow, change, commit[key]).gone.map((at) => commit.costs[at] as Cost),
      ),
    );
  const gone = goneIf("hasEffect");
  const mayDiffer =
    gone.length > 0 &&
    proposals.some(({ commit }) => commit.mayHaveEffect.some((may, at) => may !== commit.hasEffect[at]));
  return { gone, surely: (mayDiffer ? goneIf("mayHaveEffect") : gone).length };
}
