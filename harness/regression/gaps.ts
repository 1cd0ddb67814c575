// What a comparison could not see. A gate that looked at nothing must not pass.
import { BUILD_STEP, describeFailure } from "../results/failures.ts";
import { groupBy, isJourneyIn } from "../results/keys.ts";
import type { Cell, Results } from "../results/schema.ts";

export interface Gap {
  cause: string;
  /** The cells that it kept from being compared. */
  cells: string[];
  /** Whether --allow-missing lets it through. A partial run never is. */
  excusable: boolean;
}

export interface Pair {
  name: string;
  head: Cell;
  base?: Cell;
}

function whyAbsent({ scenario, store }: Cell, results: Results): string | undefined {
  const { against, partial } = results;
  if (!against) return undefined;
  if (against.failure) return `The base commit could not be set up. ${against.failure}`;
  if (against.newScenarios?.includes(scenario))
    return `The scenario ${scenario} does not exist at the base commit.`;
  if (against.newStores.includes(store))
    return isJourneyIn(results, scenario)
      ? `The app ${store} has no version at the base commit: it needs a \`dir\` or a \`serve\` command in the repository.`
      : `The store ${store} does not exist at the base commit.`;
  if (against.changedScenarios.includes(scenario))
    return `The scenario ${scenario} changed, and this run skipped its base.`;
  return partial ? undefined : "The base was not measured.";
}

function whyUnseen({ head, base }: Pair, results: Results): string | undefined {
  if (!base) return head.status === "incompatible" ? undefined : whyAbsent(head, results);
  const cause = base.failure ? describeFailure(base.failure) : "no cause was recorded";
  if (base.failure?.step === BUILD_STEP) return `The base did not build: ${cause}`;
  return base.status !== "ok" && head.status === "ok"
    ? `The base ended as ${base.status}: ${cause}`
    : undefined;
}

/** `partial` names the runs that are. */
export function gapsOf(pairs: readonly Pair[], head: Results, partial: readonly string[]): Gap[] {
  const unseen = pairs.flatMap((pair) => {
    const cause = whyUnseen(pair, head);
    return cause ? { cause, name: pair.name } : [];
  });
  const gaps: Gap[] = [
    ...partial.map((run) => ({
      cause: `${run} is partial. Finish it with statebench run --resume.`,
      cells: [],
      excusable: false,
    })),
    ...[...groupBy(unseen, ({ cause }) => cause)].map(([cause, group]) => ({
      cause,
      cells: group.map(({ name }) => name),
      excusable: true,
    })),
  ];
  if (gaps.length > 0 || pairs.some((pair) => pair.base?.status === "ok")) return gaps;
  const cells = pairs.map(({ name }) => name);
  return [{ cause: "No cell has figures on both sides, so nothing was compared.", cells, excusable: true }];
}
