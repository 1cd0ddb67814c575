// From the proposals of a step to what each fix would save there, if it were the only one.
import { mode } from "simple-statistics";
import { detailsOf, fixKey, groupBy, unique } from "../../core/results/keys.ts";
import type { Fix } from "../../core/results/schema.ts";
import type { About, Proposal } from "./proposal.ts";
import { msOf, type Saving, savingOf } from "./saving.ts";

export interface Candidate extends Saving {
  about: About & Pick<Fix, "cause">;
  ms: number;
}

export function candidatesOf(proposals: readonly Proposal[]): Candidate[] {
  return [...groupBy(proposals, ({ about }) => fixKey(about)).values()].flatMap((same) => {
    const saving = savingOf(same);
    if (saving.gone.length === 0) return [];
    const causes = unique(saving.gone.map(({ cause }) => cause));
    const { source, where } = causes[
      mode(saving.gone.map(({ cause }) => causes.indexOf(cause)))
    ] as Fix["cause"];
    const about = {
      ...(same[0] as Proposal).about,
      ...detailsOf(same.map((one) => one.about)),
      cause: { source, where },
    };
    return { ...saving, about, ms: msOf(saving.gone) };
  });
}
