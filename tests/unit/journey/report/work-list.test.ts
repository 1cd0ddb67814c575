import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fromFormat1 } from "../../../../harness/core/results/earlier/migrate.ts";
import { readResults } from "../../../../harness/core/results/read.ts";
import { resultsSchema } from "../../../../harness/core/results/schema.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { causeCharts } from "../../../../harness/journey/report/cause-chart.ts";
import { whatIfTables } from "../../../../harness/journey/report/what-if.ts";
import { workLists } from "../../../../harness/journey/report/work-list.ts";
import { renderExcerpt } from "../../../../harness/report/markdown.ts";
import { fixture } from "../../../support/harness.ts";

const stored = readResults(fixture("formats/what-if-run.json"));
const fix = stored.fixes.find(({ renders }) => renders === 247);

function wordsOn(results) {
  const [{ opening, items, text }] = workLists(results);
  return [opening, ...items.map((item, at) => `${at + 1}. ${item}`), text].join("\n");
}
const listOf = (...fixes) =>
  wordsOn({ ...stored, cells: stored.cells.map((cell) => ({ ...cell, rounds: [] })), fixes });

test("a stored trial keeps its figures", () => {
  expect(whatIfTables(stored)[0].rows.map((row) => row.join(" "))).toContainEqual(
    expect.stringMatching(/TasksContext 671 → 424 .* to 30\)/),
  );
});

test.each([
  [
    [20, 21, 22],
    /^1 change would be worth making\.\n1\. TasksContext .*with selectors\. Saves 247 of 671 renders and about 60 ms/,
  ],
  [[80, 81, 81], /^Nothing is worth changing: each fix saves under half a frame/],
])("a stored trial of %j ms against 81 is in the list", (trial, words) => {
  const timed = (times) =>
    times.map((ms, index) => ({ index, warmUp: 0, slices: [[ms * 1000]], frames: [ms * 1000] }));
  const file = JSON.parse(readFileSync(fixture("formats/what-if-run.json"), "utf8"));
  const entry = file.whatIf.find(({ renders }) => renders === 424);
  const { upToDate } = fromFormat1({
    ...file,
    whatIf: [{ ...entry, rounds: timed(trial), plain: timed([80, 82, 81]) }],
  });
  expect(listOf(...resultsSchema.parse(upToDate).fixes)).toMatch(words);
});

test("one fix in two steps is one item, and items are in the order of their time", () => {
  const { operation } = stored.cells.find((cell) => ![fix.operation, "load"].includes(cell.operation));
  const memo = { ...fix, fix: "memo", component: "Row", renders: 300, ms: 15 };
  expect(listOf(memo, { ...fix, ms: 10 }, { ...fix, operation, renders: 3, ms: 10 })).toMatch(
    /^2 changes .*\n1\. TasksContext .* Saves 250 of .* about 20 ms, in ".*" and ".*"\.\n2\. Row .*Would a store help\? Yes, as in change 1\.$/s,
  );
});

test("with no fix, it says whether many renders are idle", () => {
  expect(listOf()).toMatch(
    /^No fix was found that saves much\.\nIn ".*", [\d,]+ idle renders have no known fix\. Most were started by /,
  );
  const cells = stored.cells.map((cell) => ({ ...cell, counts: { ...cell.counts, causes: [] } }));
  expect(wordsOn({ ...stored, cells, fixes: [] })).toMatch(
    /^Nothing is worth changing: few renders could be saved/,
  );
});

test("the chart tells causes of one name apart, and cuts no bar short", () => {
  const cause = (where, renders) => ({
    kind: "store",
    source: "useStore (Zustand)",
    where,
    renders,
    idle: 0,
  });
  const causes = [
    cause("src/Chat.tsx:19", 9000),
    ...["a", "b", "c", "d"].map((name) => cause(`src/${name}/index.tsx:4`, 5)),
  ];
  const cells = stored.cells.map((cell, at) => ({
    ...cell,
    counts: { ...cell.counts, causes: at === 1 ? causes : [] },
  }));
  const picture = causeCharts(summarize({ ...stored, cells }))[0].draw();
  for (const label of [
    "Chat.tsx:19 (store)",
    "index.tsx:4 (store), no. 2",
    "index.tsx:4 (store), no. 5",
    ">8k<",
  ])
    expect(picture).toContain(label);
  expect(picture).not.toContain("cut short");
});

test("a copy as Markdown has the list, with the app's names as text", () => {
  const [list] = workLists({ ...stored, fixes: [{ ...fix, component: "<b>Tasks" }] });
  expect(renderExcerpt(list, "the run", "report.html")).toMatch(/\n\n1\. \\<b\\>Tasks .*\n\n/);
});
