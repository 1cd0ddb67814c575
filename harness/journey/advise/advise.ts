// What could be saved in one step, from the commits of a counted visit.
import type { Cause } from "../../core/results/schema.ts";
import { type Candidate, candidatesOf } from "./candidates.ts";
import { type Commit, named, type Recorded } from "./commit.ts";
import { contextProposals, contextsIn, isInTransition } from "./rules/contexts.ts";
import { ownHooks } from "./rules/hooks.ts";
import { listKeys, remounts, sameProps } from "./rules/props.ts";
import { type Outlook, outlooksOn } from "./what-if.ts";

export interface Advice {
  candidates: Candidate[];
  /** The contexts that a transition updated. */
  transitions: string[];
  whatIf: Outlook[];
}

export async function adviceFor(recorded: readonly Recorded[], causes: readonly Cause[]): Promise<Advice> {
  const commits: Commit[] = [];
  for (const one of recorded) commits.push(await named(one));
  const contexts = await contextsIn(commits);
  const proposals = await contextProposals(contexts);
  for (const commit of commits)
    for (const rule of [ownHooks, sameProps, listKeys, remounts]) proposals.push(...(await rule(commit)));
  return {
    candidates: candidatesOf(proposals),
    transitions: contexts.filter(isInTransition).map(([{ cause }]) => cause.source),
    whatIf: outlooksOn(contexts, causes),
  };
}
