import { describe, expect, test } from "vitest";
import { judge, NoVerdict } from "../harness/experiments/verdict.ts";
import { readResults } from "../harness/results/read.ts";
import { claimCatalog } from "../scenarios/claims/catalog.ts";
import { cli, scratch } from "./support/harness.ts";

const meeting = (rule) => ({ value: rule?.atLeast ?? rule?.atMost ?? 1 });
const breaking = (rule) => ({ value: rule.atMost === undefined ? rule.atLeast / 2 : rule.atMost * 2 + 1 });

describe.each(claimCatalog)("claim $number", (claim) => {
  const given = (choose) =>
    judge(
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
  const { verdict, reason } = judge(claim, [
    { value: 0.1 },
    { value: 0.9, low: 0.7, high: 1.2 },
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
  expect(judge(claim, measured)).toMatchObject({ verdict, reason: expect.stringContaining("Too close") });
});

test("the claims that counts decide get the verdicts that React's rules imply", {
  tags: "slow",
}, async () => {
  const expected = {
    holds: [1, 3, 6, 7, 10, 12, 19],
    "does-not-hold": [2, 4, 5, 8, 9],
    depends: [11],
  };
  const out = scratch();
  expect((await cli(["claims", "--claim", Object.values(expected).join(), "--out", out])).code).toBe(0);
  const { claims } = readResults(out);
  for (const [verdict, numbers] of Object.entries(expected)) {
    expect(claims.filter((claim) => claim.verdict === verdict).map(({ number }) => number)).toEqual(numbers);
  }
  expect(claims[0].source.text).toContain("useContext(App).name");
});

test("a nested provider spares its consumers a render on React 18, and only their value on React 19", {
  tags: "slow",
}, async () => {
  const outcomes = async (...flags) => {
    const out = scratch();
    await cli(["claims", "--claim", "18", ...flags, "--out", out]);
    return readResults(out).claims[0].evidence.map(({ outcome }) => outcome);
  };
  expect(await outcomes("--react", "18")).toEqual(["yes", "yes", "yes", "yes"]);
  expect(await outcomes()).toEqual(["yes", "yes", "no", "yes"]);
});

test("a timed claim stores its interval", { tags: "slow" }, async () => {
  const out = scratch();
  expect((await cli(["claims", "--claim", "22", "--max-time", "1", "--out", out])).code).toBe(0);
  const [ratio] = readResults(out).claims[0].evidence;
  expect(ratio.value).toBeGreaterThan(1);
  expect(ratio.high).toBeGreaterThan(ratio.low);
});
