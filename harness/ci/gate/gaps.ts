// What a comparison could not see. A gate that looked at nothing must not pass.

import { BUILD_STEP, describeFailure } from "../../core/results/failures.ts";
import { groupBy } from "../../core/results/keys.ts";
import type { Cell, Results } from "../../core/results/schema.ts";
import { kindOf } from "../../kinds.ts";

export interface Gap {
  cause: string;
  /** The cells that it kept from being compared. */
  cells: string[];
  /** Whether --allow-missing lets it through. A partial run never is, nor a figure that the head has lost. */
  excusable: boolean;
  /** --accept lets any through but a partial run and a crash. */
  isAccepted?: true;
}

export interface Pair {
  name: string;
  head: Cell;
  base?: Cell;
  /** The figures that gate, and that only the base has. */
  lost: readonly string[];
}

function whyAbsent({ scenario, store }: Cell, results: Results): string | undefined {
  const { against, partial } = results;
  if (!against) return undefined;
  if (against.failure) return `The base commit could not be set up. ${against.failure}`;
  if (against.newScenarios?.includes(scenario))
    return `The scenario ${scenario} does not exist at the base commit.`;
  if (against.newStores?.includes(store)) return kindOf(results).whyNotInBase(store);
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

function whatWasLost({ head, base, lost }: Pair, results: Results): string | undefined {
  if (head.status !== "ok" || base?.status !== "ok") return undefined;
  return (
    kindOf(results).whyUnlike?.(base, head) ??
    (lost.length > 0 ? `Only the base has ${lost.join(" and ")}.` : undefined)
  );
}

/** `partial` names the runs that are. */
export function gapsOf(
  pairs: readonly Pair[],
  head: Results,
  partial: readonly string[],
  onlyInBase: string[],
): Gap[] {
  const gapsFor = (why: (pair: Pair) => string | undefined, excusable: boolean): Gap[] =>
    [...groupBy(pairs, (pair) => why(pair) ?? "")].flatMap(([cause, group]) =>
      cause ? { cause, cells: group.map(({ name }) => name), excusable } : [],
    );
  const gaps: Gap[] = [
    ...partial.map((run) => ({
      cause: `${run} is partial. Finish it with statebench run --resume.`,
      cells: [],
      excusable: false,
    })),
    ...gapsFor((pair) => whyUnseen(pair, head), true),
    ...(partial.length > 0 ? [] : gapsFor((pair) => whatWasLost(pair, head), false)),
    ...(partial.length > 0 || onlyInBase.length === 0
      ? []
      : [{ cause: "Only the base was measured there.", cells: onlyInBase, excusable: true }]),
  ];
  if (gaps.length > 0 || pairs.some((pair) => pair.base?.status === "ok")) return gaps;
  const cells = pairs.map(({ name }) => name);
  return [{ cause: "No cell has figures on both sides, so nothing was compared.", cells, excusable: true }];
}
