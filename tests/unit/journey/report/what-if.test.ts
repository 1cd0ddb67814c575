import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fromFormat1 } from "../../../../harness/core/results/earlier/migrate.ts";
import { readResults } from "../../../../harness/core/results/read.ts";
import { resultsSchema } from "../../../../harness/core/results/schema.ts";
import { whatIfFindings } from "../../../../harness/journey/report/what-if.ts";
import { fixture } from "../../../support/harness.ts";

const stored = readResults(fixture("formats/what-if-run.json"));

function wordsOn(whatIf) {
  const [{ opening, text }] = whatIfFindings({ ...stored, whatIf });
  return `${opening} ${text}`;
}

test("a stored trial keeps its figures", () => {
  expect(wordsOn(stored.whatIf)).toMatch(
    /Not settled: TasksContext\..*247 of 671 renders and no measurable time \(30 ms at most\)/,
  );
});

test.each([
  [[20, 21, 22], [80, 82, 81], /^Worth changing: TasksContext\. .*renders and 60 ms .*with selectors/],
  [[80, 81, 81], [80, 82, 81], /^Renders can be saved, but under half a frame.*no measurable time/],
  [[20, 90, 40], [80, 52, 81], /^No context was shown to be worth changing\. Not settled: TasksContext/],
])("trials of %j ms against %j", (trial, usual, words) => {
  const timed = (times) =>
    times.map((ms, index) => ({ index, warmUp: 0, slices: [[ms * 1000]], frames: [ms * 1000] }));
  const file = JSON.parse(readFileSync(fixture("formats/what-if-run.json"), "utf8"));
  const entry = file.whatIf.find(({ renders }) => renders === 424);
  const { upToDate } = fromFormat1({
    ...file,
    whatIf: [{ ...entry, rounds: timed(trial), plain: timed(usual) }],
  });
  expect(wordsOn(resultsSchema.parse(upToDate).whatIf)).toMatch(words);
});

test("an app whose only contexts are its libraries' gets no paragraph about contexts", () => {
  const whatIf = stored.whatIf.filter(({ cause }) => cause.isInLibrary);
  expect([whatIf.length > 0, whatIfFindings({ ...stored, whatIf })]).toEqual([true, []]);
});

test("a saving that gets a sentence is never headed as none", () => {
  const entry = stored.whatIf.find(({ renders }) => renders === 424);
  expect(wordsOn([{ ...entry, renders: 571, savedMs: 2, fix: "selectors", times: undefined }])).toMatch(
    /^Renders can be saved, but under half a frame.* 100 of 671 renders/,
  );
});
