import type { Claim, Measured, Rule } from "../../../scenarios/claims/claim.ts";
import { claimVerdict } from "../../core/results/claims.ts";
import type { ClaimFinding } from "../../core/results/schema.ts";
import { formatValue, listOf } from "../../report/format.ts";

type Evidence = ClaimFinding["evidence"][number];

/** An experiment that could not be measured, or whose control failed, has no verdict. */
export class NoVerdict extends Error {}

/** Yes or no only when the whole interval agrees. */
function outcomeOf(
  { value, low = value, high = value }: Measured,
  { atLeast = -Infinity, atMost = Infinity }: Rule,
): Evidence["outcome"] {
  if (low >= atLeast && high <= atMost) return "yes";
  return high < atLeast || low > atMost ? "no" : "unclear";
}

function describeRule({ atLeast, atMost }: Rule): string {
  const [least, most] = [atLeast, atMost].map((value) =>
    value === undefined ? undefined : formatValue({ value }),
  );
  return least && most ? `${least} to ${most}` : least ? `at least ${least}` : `at most ${most}`;
}

/** The verdict that a claim's figures give. `measured` is in the order of `claim.figures`. */
export function conclude(
  { figures }: Claim,
  measured: readonly Measured[],
): Pick<ClaimFinding, "verdict" | "reason" | "evidence"> {
  const evidence = figures.map(({ label, role, rule }, index): Evidence => {
    const figure = measured[index] as Measured;
    return {
      label,
      role,
      ...figure,
      rule: rule && describeRule(rule),
      outcome: rule && outcomeOf(figure, rule),
    };
  });
  const stated = (figure: Evidence): string =>
    `${figure.label} = ${formatValue(figure)} (the claim needs ${figure.rule})`;

  const broken = evidence.find(({ role, outcome }) => role === "control" && outcome === "no");
  if (broken)
    throw new NoVerdict(
      `its control failed: ${broken.label} = ${formatValue(broken)}, and must be ${broken.rule}`,
    );

  const tests = evidence.filter(({ role }) => role === "test");
  const having = (wanted: Evidence["outcome"]): Evidence[] =>
    tests.filter(({ outcome }) => outcome === wanted);
  const verdict = claimVerdict(evidence);
  if (having("yes").length === tests.length || having("no").length === tests.length)
    return { verdict, reason: `For ${tests.map(stated).join("; for ")}.`, evidence };
  const sentence = (start: string, wanted: Evidence["outcome"]): string[] => {
    const cases = having(wanted).map(({ label }) => label.slice(0, label.lastIndexOf(":")));
    return cases.length > 0 ? [`${start} ${listOf(cases, 10)}.`] : [];
  };
  const reason = [
    ...sentence("True for", "yes"),
    ...sentence("False for", "no"),
    ...sentence("Too close to its limit to call on this machine for", "unclear"),
  ];
  return { verdict, reason: reason.join(" "), evidence };
}
