import { readFileSync } from "node:fs";
import path from "node:path";
import { sum } from "simple-statistics";
import { beforeAll, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareWithin } from "../../../harness/ci/gate/compare.ts";
import { groupBy } from "../../../harness/core/results/keys.ts";
import { wordsFor } from "../../../harness/journey/report/fix-words.ts";
import { workLists } from "../../../harness/journey/report/work-list.ts";
import { kindOf } from "../../../harness/kinds.ts";
import { renderTerminal } from "../../../harness/report/terminal.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, figureOf, fixture, scratch } from "../../support/harness.ts";

const file = fixture("apps/mending-app.jsx");
const MENDS = [
  [
    "whole",
    "select-less",
    "usePlayer()",
    /^Track renders when second changes: in usePlayer, select only album/,
  ],
  ["entry", "select-less", "state.cells)", /^Square must select only its own entry of cells/],
  ["redux", "select-less", "last === id", /^Reply renders for changes that it does not show: in useSelector/],
  ["selector", "equal-result", "useInbox(", /^useInbox gives a new, equal object/],
  ["atom", "equal-result", "useAtomValue(periodAtom)", /^The atom periodAtom gives a new, equal object/],
  ["equal", "keep-state", "setForecast] = useState", /useMemo would not help/],
  ["memo", "memo", "const PlainNote", /^Wrap PlainNote in memo: it renders with the same props/],
  [
    "props",
    "stable-props",
    "<Photo",
    /^Keep the onOpen and size of Photo stable, with useCallback or useMemo \(a handler can read what changes through a ref\)\.$/,
  ],
  ["shift", "key-by-id", "<Guest", /^Key each Guest by its id, and not by its place\.$/],
  ["key", "keep-key", "Keyed", /Tree was mounted again/],
  ["wrapper", "keep-wrapper", "Framed", /Tree was mounted again: always render the wrapper\.$/],
  [
    "type",
    "keep-type",
    "<Local",
    /^Each render makes Local anew: define it outside Nesting, wrapped in memo/,
  ],
  [
    "transition",
    "read-in-parent",
    "useContext(Filter) === id",
    /A transition updates it, which a store would make blocking/,
  ],
  // The same context, set at once. A store would harm the step before.
  ["urgent", "read-in-parent", "useContext(Filter) === id", /^ReadingHit should not read Filter/],
];
let trip;

function play(apps, ids, typed = []) {
  const steps = [
    ...typed.map((id) => `${id}: (page) => page.type("#${id}", "Ada")`),
    ...ids.map((id) => `${id}: (page) => page.click("#${id}")`),
  ];
  const { cwd } = userProject({ "trip.js": `export default { steps: { ${steps} } };` });
  return run({ cwd, journey: "trip.js", apps, countsOnly: true });
}

const bothForms = async (app) => [
  `mended=${await buildApp(scratch(), { ...app, edit: ["MENDED = false", "MENDED = true"] })}`,
  `app=${await buildApp(scratch(), app)}`,
];

beforeAll(async () => {
  trip = await play(await bothForms({ file }), [
    ...MENDS.map(([step]) => step),
    "predicate",
    "reader",
    "effect",
    "action",
    "both",
  ]);
});

const lineAt = (where) => readFileSync(file, "utf8").split("\n")[where.split(":").at(-1) - 1];
const fixesIn = (operation, store = "app") =>
  trip.results.fixes.filter((fix) => fix.store === store && fix.operation === operation);
const causesOf = (operation) => cellOf(trip.results, { store: "app", operation }).counts.causes;

function savedIn(results, operation) {
  const [before, after] = ["app", "mended"].map(
    (store) => figureOf(results, { store, operation, metric: "renders" }).value,
  );
  return before - after;
}

test.each(MENDS)(
  "%s gets %s, at its line, and following that saves what was promised",
  (operation, kind, line, words) => {
    const [fix, ...others] = fixesIn(operation);
    expect([fix.fix, lineAt(fix.where), wordsFor(fix), others]).toEqual([
      kind,
      expect.stringContaining(line),
      expect.stringMatching(words),
      [],
    ]);
    const saved = savedIn(trip.results, operation);
    expect(saved).toBeGreaterThan(25);
    expect(Math.abs(fix.renders / saved - 1)).toBeLessThan(0.15);
    expect(fixesIn(operation, "mended")).toEqual([]);
  },
);

test("memo is not advised for rows that read a changing context, whose optimistic value is no state of theirs", () => {
  expect(fixesIn("reader")).toEqual([]);
  expect(causesOf("reader").filter(({ source }) => source === "Watch")).toEqual([]);
});

test("a function that carries data is not to be kept stable, which would leave the screen stale", () => {
  expect([causesOf("predicate")[0].idle, fixesIn("predicate")]).toEqual([28, []]);
});

test("a child's own state is read in a step's last commit, though its parent is the cause", () => {
  expect(causesOf("both")).toMatchObject([{ source: "Parent", renders: 2 }]);
});

test("each state is a cause of its own, at its hook's line", () => {
  const lines = (operation) =>
    causesOf(operation)
      .map(({ where }) => lineAt(where).trim().slice(0, 12))
      .sort();
  expect([lines("effect"), lines("action")]).toEqual([["const [price", "const [tax, "], ["const [sent,"]]);
});

test("the list has five items at most, and fixes.csv has them all", () => {
  const items = (list) => list.match(/^ *\d\. \w+ \(.*mending-app\.jsx:\d+\)\. /gm);
  expect(items(renderTerminal(workLists(trip.results).slice(-1)))).toHaveLength(5);
  expect(items(readFileSync(path.join(trip.folder, "report.md"), "utf8"))).toHaveLength(5);
  const [columns, ...rows] = readFileSync(path.join(trip.folder, "fixes.csv"), "utf8").trim().split("\n");
  expect([columns, rows.length]).toEqual([
    "scenario,operation,size,store,fix,component,where,renders,low,high,ms",
    MENDS.length,
  ]);
});

test("the gate cites the cause that grew, with its fix", () => {
  const { counts } = compareWithin(kindOf(trip.results).asPair(trip.results), {});
  const { startedBy } = counts.find(
    ({ cell, metric }) => cell.includes("/selector/") && metric === "renders",
  );
  expect(startedBy[0]).toMatch(
    /^store useInbox \(Zustand\) \+30 \(.*\)\. To mend it, in Letter: useInbox gives a new, equal/,
  );
});

test("a compiled app is advised no memo, hears what was not compiled, and has each render's own time", async () => {
  const source = `import { createContext, use, useState } from "react";
    const spin = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); return ms; };
    const Row = ({ id }) => <li>{id}</li>;
    const ids = [...Array(20).keys()];
    function Skipped() {
      "use no memo";
      const [count, setCount] = useState(0);
      return <p><button id="skipped" onClick={() => setCount(1)}>{count}</button>{ids.map((id) => <Row key={id} id={id} />)}</p>;
    }
    const Page = createContext();
    const Costly = () => <b>{spin(use(Page).ms)}</b>;
    const Cheap = () => <li>{use(Page).unit}</li>;
    const page = <><Costly />{ids.map((id) => <Cheap key={id} />)}</>;
    export function App() {
      const [ms, setMs] = useState(0);
      return <Page value={{ ms, unit: "kg" }}><button id="costly" onClick={() => setMs(200)} /><Skipped />{page}</Page>;
    }`;
  const own = path.join(userProject({ "app.jsx": source }).cwd, "app.jsx");
  const { results } = await play(
    [`app=${await buildApp(scratch(), { file: own, isCompiled: true })}`],
    ["skipped", "costly"],
  );
  const fixes = results.fixes.toSorted((a, b) => a.fix.localeCompare(b.fix));
  expect(fixes).toMatchObject([
    { fix: "compile", component: "Skipped", renders: 20 },
    { fix: "split", names: ["unit"], renders: 20 },
  ]);
  // An equal share of the commit would be 180 ms.
  expect(fixes[1].ms).toBeLessThan(30);
});

test("a form, a query, a router and a kit get their fixes, and the hooks of a field and of a route get none", async () => {
  const packages = { "react-hook-form": "7", "react-router": "7", "@tanstack/react-query": "5" };
  const apps = await bothForms({ file: fixture("apps/library-app.jsx"), packages });
  const { results } = await play(apps, ["reset", "package", "query", "route"], ["watch", "own", "field"]);
  const byFix = [...groupBy(results.fixes, (fix) => `${fix.store}: ${wordsFor(fix)}`)].sort();
  expect(byFix.map(([words]) => words)).toEqual([
    expect.stringMatching(/^app: Keep the onChange of Checkbox stable.*, and wrap it in memo/),
    expect.stringMatching(/^app: Stop should not read React Router \(useLocation\)/),
    // A reset renders the form's holder, whatever it reads.
    expect.stringMatching(/^app: Wrap Term in memo/),
    expect.stringMatching(
      /^app: useForm renders Note .* watch in Note: call useWatch in its place, in a small/,
    ),
    expect.stringMatching(/^app: useForm renders SignUp .* watch in Greeting: call useWatch in its place\.$/),
    expect.stringMatching(/^app: useQuery subscribes to more of the query than Fare uses/),
    expect.stringMatching(/^mended: Wrap Term in memo/),
  ]);
  for (const [operation, fixes] of groupBy(
    results.fixes.filter(({ fix }) => fix !== "memo"),
    (fix) => fix.operation,
  ))
    expect(Math.abs(sum(fixes.map(({ renders }) => renders)) / savedIn(results, operation) - 1)).toBeLessThan(
      0.15,
    );
  expect(
    figureOf(results, { store: "app", operation: "field", metric: "idle-renders" }).value,
  ).toBeGreaterThan(25);
});
