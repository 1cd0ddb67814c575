// From the proposals of a step to its fixes, of which each saves several renders, and no two the same.
import { mode } from "simple-statistics";
import { fixKey, groupBy, ifAny, unique } from "../../core/results/keys.ts";
import { FIXES, type Fix } from "../../core/results/schema.ts";
import type { Rendering } from "../page/protocol.ts";
import type { Commit } from "./commit.ts";
import type { About, Proposal } from "./proposal.ts";
import { msOf, type Saving, savingOf } from "./saving.ts";

export type Item = Omit<Fix, "scenario" | "operation" | "store">;

/** A simpler fix is advised if it saves this share of the renders that another would. */
export const NEARLY = 0.9;
/** A fix that has less than this share of its saving left after those before it is only another way to theirs. */
const OWN_SHARE = 0.5;

type Candidate = Saving & { about: About; commit: Commit };

function candidateOf(same: readonly Proposal[]): Candidate {
  const [{ about, commit }] = same as [Proposal];
  const all = (key: "names" | "uses"): string[] | undefined =>
    ifAny(unique(same.flatMap((one) => one.about[key] ?? [])));
  return { about: { ...about, names: all("names"), uses: all("uses") }, commit, ...savingOf(same) };
}

export async function workList(proposals: readonly Proposal[]): Promise<Item[]> {
  const saved = new Set<Rendering>();
  const leftOf = ({ gone }: Candidate): Rendering[] => gone.filter((render) => !saved.has(render));
  const rank = ({ about }: Candidate): number => FIXES.indexOf(about.fix);
  const items: Item[] = [];
  let open = [...groupBy(proposals, ({ about }) => fixKey(about)).values()].map(candidateOf);
  for (;;) {
    const left = new Map(open.map((one) => [one, leftOf(one)]));
    const sizeOf = (one: Candidate): number => left.get(one)?.length ?? 0;
    open = open
      .filter((one) => sizeOf(one) > Math.max(1, OWN_SHARE * one.gone.length))
      .sort((a, b) => sizeOf(b) - sizeOf(a));
    if (!open[0]) return items;
    const largest = new Set(left.get(open[0]));
    const rivals = open.filter(
      (one) => one.gone.filter((render) => largest.has(render)).length >= NEARLY * largest.size,
    );
    const [best] = rivals.sort((a, b) => rank(a) - rank(b)) as [Candidate];
    const gone = left.get(best) as Rendering[];
    for (const render of gone) saved.add(render);
    const doubtful = best.gone.length - best.surely;
    const { source, where } = await best.commit.legend.causeAt(mode(gone.map(({ cause }) => cause)));
    const leastRenders = doubtful > 0 ? Math.max(0, gone.length - doubtful) : undefined;
    items.push({
      ...best.about,
      renders: gone.length,
      leastRenders,
      ms: msOf(gone),
      cause: { source, where },
    });
  }
}
