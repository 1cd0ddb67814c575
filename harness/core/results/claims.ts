import type { ClaimFinding } from "./schema.ts";

/** A case that is too close to its limit counts for neither side, so a claim "depends" only if two cases differ. */
export function claimVerdict(evidence: ClaimFinding["evidence"]): ClaimFinding["verdict"] {
  const outcomes = evidence.filter(({ role }) => role === "test").map(({ outcome }) => outcome);
  if (outcomes.includes("yes")) return outcomes.includes("no") ? "depends" : "holds";
  return outcomes.includes("no") ? "does-not-hold" : "unclear";
}
