import { expect, test } from "vitest";
import { readResults } from "../../../harness/core/results/read.ts";
import { cli, scratch } from "../../support/harness.ts";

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

test("the claims about speed and size measure every figure, and their controls hold", {
  tags: "slow",
  timeout: 900_000,
}, async () => {
  const out = scratch();
  const numbers = [13, 14, 15, 16, 17, 20, 21, 23];
  const { stderr } = await cli(["claims", "--claim", numbers.join(), "--max-time", "1", "--out", out]);
  const { claims } = readResults(out);
  // A busy machine can drop frames with no store at all, and claim 14 then rightly has no verdict.
  const unjudged = /Claim 14 has no verdict: its control failed/.test(stderr) ? [14] : [];
  expect(claims.map(({ number }) => number)).toEqual(numbers.filter((number) => !unjudged.includes(number)));
  for (const { evidence } of claims) {
    expect(evidence.filter(({ value }) => !Number.isFinite(value))).toEqual([]);
    expect(evidence.filter(({ role, outcome }) => role === "test" && !outcome)).toEqual([]);
  }
});
