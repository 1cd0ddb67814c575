import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareWithin } from "../../../harness/ci/gate/compare.ts";
import { wordsFor } from "../../../harness/journey/report/fix-words.ts";
import { workLists } from "../../../harness/journey/report/work-list.ts";
import { kindOf } from "../../../harness/kinds.ts";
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
  ["selector", "equal-result", "useInbox(", /^useInbox gives a new, equal object/],
  ["atom", "equal-result", "useAtomValue(periodAtom)", /^The atom periodAtom gives a new, equal object/],
  ["equal", "keep-state", "setForecast] = useState", /useMemo would not help/],
  ["memo", "memo", "const PlainNote", /^Wrap PlainNote in memo: Notes renders it/],
  [
    "props",
    "stable-props",
    "<Photo",
    /^Keep the onOpen and size of Photo stable, with useCallback or useMemo\.$/,
  ],
  ["shift", "key-by-id", "<Guest", /^Key each Guest by its id, and not by its place\.$/],
  ["key", "keep-key", "Keyed", /Tree was mounted again/],
  ["wrapper", "keep-wrapper", "Framed", /Tree was mounted again: always render the wrapper\.$/],
  ["type", "keep-type", "<Local", /define it outside Nesting, and wrap Local in memo/],
  [
    "transition",
    "read-in-parent",
    "useContext(Filter) === id",
    /a transition, which a store would make blocking/,
  ],
];
let trip;

function play(apps, ids, files = {}) {
  const steps = ids.map((id) => `${id}: (page) => page.click("#${id}")`);
  const { cwd } = userProject({ "trip.js": `export default { steps: { ${steps} } };`, ...files });
  return async (built) =>
    run({ cwd, journey: "trip.js", apps: await (built?.(cwd) ?? apps), countsOnly: true });
}

beforeAll(async () => {
  const apps = [
    `mended=${await buildApp(scratch(), { file, edit: ["MENDED = false", "MENDED = true"] })}`,
    `app=${await buildApp(scratch(), { file })}`,
  ];
  trip = await play(apps, [...MENDS.map(([step]) => step), "reader", "effect", "action"])();
});

const lineAt = (where) => readFileSync(file, "utf8").split("\n")[where.split(":").at(-1) - 1];
const fixesIn = (operation, store = "app") =>
  trip.results.fixes.filter((fix) => fix.store === store && fix.operation === operation);
const causesOf = (operation) => cellOf(trip.results, { store: "app", operation }).counts.causes;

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
    const [before, after] = ["app", "mended"].map(
      (store) => figureOf(trip.results, { store, operation, metric: "renders" }).value,
    );
    expect(before - after).toBeGreaterThan(25);
    expect(Math.abs(fix.renders / (before - after) - 1)).toBeLessThan(0.15);
    expect(fixesIn(operation, "mended")).toEqual([]);
  },
);

test("memo is not advised for rows that read a changing context, whose optimistic value is no state of theirs", () => {
  expect(fixesIn("reader")).toEqual([]);
  expect(causesOf("reader").filter(({ source }) => source === "Watch")).toEqual([]);
});

test("each state is a cause of its own, at its hook's line", () => {
  const lines = (operation) =>
    causesOf(operation)
      .map(({ where }) => lineAt(where).trim().slice(0, 12))
      .sort();
  expect([lines("effect"), lines("action")]).toEqual([["const [price", "const [tax, "], ["const [sent,"]]);
});

test("the list has five items at most, and fixes.csv has them all", () => {
  const { text } = workLists(trip.results).at(-1);
  expect(text.match(/^\d\. \w+ \(.*mending-app\.jsx:\d+\)\. .* Saves \d+ of \d+ renders and/gm)).toHaveLength(
    5,
  );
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
  const { results } = await play([], ["skipped", "costly"], { "app.jsx": source })(async (cwd) => [
    `app=${await buildApp(scratch(), { file: path.join(cwd, "app.jsx"), isCompiled: true })}`,
  ]);
  expect(results.fixes).toMatchObject([
    { fix: "compile", component: "Skipped", renders: 20 },
    { fix: "split", names: ["unit"], renders: 20 },
  ]);
  // An equal share of the commit would be 180 ms.
  expect(results.fixes[1].ms).toBeLessThan(30);
});
