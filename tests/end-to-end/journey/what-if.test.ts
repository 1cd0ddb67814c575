import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { savingsOf } from "../../../harness/journey/report/savings.ts";
import { workLists } from "../../../harness/journey/report/work-list.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, fixture, scratch, textIn } from "../../support/harness.ts";

const file = fixture("apps/what-if.jsx");
const STEPS =
  "pick refresh zoom tone mail fold rate month gain turn scroll point route accent go poke print".split(" ");
let built;
let trip;

function play(apps, ids, options) {
  const steps = ids.map((id) => `${id}: (page) => page.click("#${id}")`);
  const { cwd } = userProject({ "trip.js": `export default { steps: { ${steps} } };` });
  return run({ cwd, journey: "trip.js", apps, ...options });
}

beforeAll(async () => {
  built = await buildApp(scratch(), { file });
  const apps = [`r19=${built}`];
  for (const react of [17, 18]) apps.push(`r${react}=${await buildApp(scratch(), { file, react })}`);
  trip = await play(apps, STEPS, { countsOnly: true });
});

const lineAt = (where) => readFileSync(file, "utf8").split("\n")[where.split(":").at(-1) - 1];
/** `least` is a time that gets a small fix listed. */
const wordsOn = (results, operation, least = 0) => {
  const [{ opening, items, text }] = workLists({
    ...results,
    cells: results.cells.map((cell) => ({ ...cell, rounds: [] })),
    fixes: results.fixes
      .filter((fix) => fix.operation === operation)
      .map((fix) => ({ ...fix, ms: Math.max(fix.ms, least) })),
  });
  return [opening, ...items, text].join(" ");
};

describe.each(["r17", "r18", "r19"])("%s, with no flag", (app) => {
  const entries = (step) =>
    savingsOf(trip.results).filter(({ store, operation }) => store === app && operation === step);
  const fixes = (step) =>
    trip.results.fixes.filter(({ store, operation }) => store === app && operation === step);

  test.each([
    // The two lines that change, Opener for its effect, and Dialogs.
    ["pick", 14, 4, "selectors"],
    ["refresh", 11, 1, "memoize"],
    ["zoom", 11, 1, "split"],
    ["tone", 11, 10, "selectors"],
    ["mail", 23, 2, "own-provider"],
    // Only a function is new, but it carries the data.
    ["fold", 11, 3, "selectors"],
    // The key that changes is read in a hook.
    ["rate", 11, 1, "selectors"],
    ["turn", 11, 2, "selectors"],
    // Eight tabs mount their link again for nothing. React 17 has emptied the old ones, so it cannot be told there.
    ["route", 21, app === "r17" ? 20 : 4, "selectors"],
    ["accent", 13, 12, "selectors"],
  ])("%s goes from %i renders to %i, by %s", (step, before, renders, fix) => {
    expect(entries(step)[0]).toMatchObject({ status: "ok", before, renders, fix, mostRenders: undefined });
  });

  test("a split names its keys", () => {
    expect(fixes("zoom")).toMatchObject([{ fix: "split", names: ["unit"] }]);
  });

  test("two contexts that change together save only together", () => {
    expect(entries("month").map(({ cause, renders }) => [cause.source === "(all)", renders])).toEqual([
      [false, 11],
      [false, 12],
      [true, 0],
    ]);
  });

  test("an effect with new data keeps its render, and one with no dependency list gives a range", () => {
    expect(entries("gain")[0]).toMatchObject({ before: 21, renders: 10, mostRenders: 20 });
  });

  test("neither data that comes as an element, nor an effect with no list, rules out memoizing another value", () => {
    expect(entries("go")[0]).toMatchObject({ before: 15, renders: 3, mostRenders: 4, fix: "memoize" });
  });

  test("a change to the screen that no new data explains gives a range too", () => {
    expect(entries("point")[0]).toMatchObject({ before: 3, renders: 0, mostRenders: 2 });
  });

  test("where a reader is needed, and renders much below it, the fix is below it", () => {
    expect(entries("scroll")[0]).toMatchObject({ renders: 11 });
    expect(fixes("scroll")[0]).toMatchObject({ fix: "memo", renders: 10 });
  });

  test("an object that the app hands to a library is mended at the app's line", () => {
    const [{ before, renders, fix }, ...others] = entries("poke");
    expect([before, renders, fix, others]).toEqual([13, 3, "memoize", []]);
    expect(lineAt(fixes("poke")[0].where)).toContain("<ThemeProvider");
  });

  test("a second renderer is named, in its step alone", () => {
    const noted = trip.results.cells.filter(({ store, notes }) => store === app && notes);
    expect(noted.map(({ operation, notes }) => [operation, notes])).toEqual([
      ["print", [expect.stringContaining("A second React renderer, from react-dom,")]],
    ]);
  });
});

test("the answer gives the fix and its saving, and says what it cannot know", () => {
  expect(wordsOn(trip.results, "pick")).toMatch(
    /^1 change would be worth making\. .*Move Picked to a store.* Saves 10 of 14 renders and about \d+ ms.*Would a store help\? Yes/s,
  );
  expect(wordsOn(trip.results, "zoom", 10)).toMatch(/Take unit out of .*, into a context of its own/);
  expect(wordsOn(trip.results, "gain", 10)).toMatch(/1 to 11 of 21 renders.*no dependency list/);
});

test("what-if.csv has each, and no file has a value of the app's", () => {
  const csv = readFileSync(path.join(trip.folder, "what-if.csv"), "utf8");
  expect(csv).toMatch(/^scenario,operation,size,store,source,metric,value,low,high,status\n/);
  expect(csv).toContain("trip,pick,1,r19,Picked,renders,4,,,ok\n");
  expect(csv).toContain("trip,gain,1,r19,(all),renders,10,10,20,ok\n");
  expect(cellOf(trip.results, { store: "r19", operation: "pick" }).counts.rendersBy.Line).toBe(10);
  expect(textIn(trip.folder)).not.toContain("secret-unit");
});

test("the time that it promises is near the work that the idle rows really do", {
  tags: "slow",
}, async () => {
  const { cwd } = userProject({
    "trip.js": 'export default { steps: { pick: (page) => page.click("button") } };',
    "slow.jsx": `import { createContext, useContext, useState } from "react";
      const Picked = createContext();
      function Row({ id }) {
        for (const end = performance.now() + 2; performance.now() < end; );
        return <p>{String(useContext(Picked) === id)}</p>;
      }
      const rows = Array.from({ length: 21 }, (_, id) => <Row key={id} id={id} />);
      export function App() {
        const [picked, pick] = useState();
        return <Picked value={picked}><button onClick={() => pick(0)} />{rows}</Picked>;
      }`,
  });
  const apps = [`app=${await buildApp(scratch(), { file: path.join(cwd, "slow.jsx") })}`];
  const { results } = await run({ cwd, journey: "trip.js", apps, maxTime: 1 });
  const [{ saved, frameMs }] = savingsOf(results);
  // Twenty rows spin for 2 ms each. On a busy machine, the processor is theirs for only part of that.
  expect(saved.value).toBeGreaterThan(10);
  expect(saved.value).toBeLessThan(80);
  expect(frameMs.value).toBeGreaterThan(0);
});
