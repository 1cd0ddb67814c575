import { describe, expect, test } from "vitest";
import { claimCatalog } from "../../../../harness/bench/experiments/claim-catalog.ts";
import { conclude, NoVerdict } from "../../../../harness/bench/experiments/conclusion.ts";

const meeting = (rule) => ({ value: rule?.atLeast ?? rule?.atMost ?? 1 });
const breaking = (rule) => ({ value: rule.atMost === undefined ? rule.atLeast / 2 : rule.atMost * 2 + 1 });

describe.each(claimCatalog)("claim $number", (claim) => {
  const given = (choose) =>
    conclude(
      claim,
      claim.figures.map((figure, index) => choose(figure, index)(figure.rule)),
    );

  test("flips with its evidence, and has no verdict when its control fails", () => {
    expect(given(() => meeting).verdict).toBe("holds");
    expect(given(({ role }) => (role === "test" ? breaking : meeting)).verdict).toBe("does-not-hold");
    expect(() => given(({ role }) => (role === "control" ? breaking : meeting))).toThrow(NoVerdict);
  });
});

test("mixed evidence gives 'depends', and says on what", () => {
  const claim = claimCatalog.find(({ number }) => number === 20);
  const { verdict, reason } = conclude(claim, [
    { value: 0.1 },
    { value: 1.9, low: 1.7, high: 2.2 },
    { value: 5 },
    { value: 0 },
  ]);
  expect(verdict).toBe("depends");
  expect(reason).toBe(
    "True for 10 lines. False for 10,000 lines. Too close to its limit to call on this machine for 1,000 lines.",
  );
});

test.each([
  [[0, 0, 0, 0, 0.2], "does-not-hold"],
  [[1, 1, 1, 1, 0.2], "holds"],
  [[0, 0, 0, 0.2, 1], "depends"],
  [[0.2, 0.2, 0.2, 0.2, 0.2], "unclear"],
])("a case that is too close to call counts for neither side: %j", (shares, verdict) => {
  const claim = claimCatalog.find(({ number }) => number === 14);
  const measured = [...shares, 0].map((value) => ({ value, low: value * 0.9, high: value * 1.1 }));
  expect(conclude(claim, measured)).toMatchObject({ verdict, reason: expect.stringContaining("Too close") });
});
