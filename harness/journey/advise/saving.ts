// What some proposals save together, as renders that can be told from another fix's.
import { sum } from "simple-statistics";
import type { Rendering } from "../page/protocol.ts";
import type { Proposal } from "./proposal.ts";
import { goneIn, simulate } from "./simulate.ts";

export interface Saving {
  gone: Rendering[];
  /** How many of those go even if every render that may be needed is. */
  surely: number;
}

export const msOf = (renders: readonly Rendering[]): number => sum(renders.map(({ ms }) => ms));

export function savingOf(proposals: readonly Pick<Proposal, "commit" | "change">[]): Saving {
  const each = proposals.map(({ commit: { flow, hasEffect, mayHaveEffect }, change }) => {
    const outcome = simulate(flow, change, hasEffect);
    // A holder whose state moves to a provider of its own is replaced by that.
    const isReplaced = (at: number): boolean =>
      !!change.movesState && !change.sparesReaders && outcome.stateHolders.has(at);
    const gone = goneIn(outcome).filter((at) => !isReplaced(at));
    const surely =
      gone.length > 0 ? goneIn(simulate(flow, change, mayHaveEffect)).filter((at) => !isReplaced(at)) : [];
    return [gone, surely].map((some) => some.map((at) => flow.renders[at] as Rendering)) as [
      Rendering[],
      Rendering[],
    ];
  });
  return {
    gone: [...new Set(each.flatMap(([gone]) => gone))],
    surely: new Set(each.flatMap(([, surely]) => surely)).size,
  };
}
