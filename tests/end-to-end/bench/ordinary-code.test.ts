import { describe, expect, test } from "vitest";
import { reportingRenders } from "../../../harness/bench/build/count-renders.ts";
import { measureInMemory } from "../../../harness/bench/measure/measure.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { cellOf, cli, counted, filesFor, fixture, planned, scratch } from "../../support/harness.ts";

const ORDINARY = fixture("screens/ordinary.tsx");

const RENDERS = {
  readsTheDomAsItLoads: { Screen: 1, Add: 1 },
  comparesTypes: { Screen: 1, Control: 1, Menu: 1, Add: 1, Slot: 2, Option: 2 },
  nested: { Screen: 1, Innermost: 1, Add: 1 },
  classes: { Screen: 1, Control: 1, Base: 1, Heir: 1, Arrow: 1, "Arrow.Consumer": 1, Assigned: 1, Add: 1 },
  setsStateAsItRenders: { Screen: 1, Control: 2, Add: 1 },
  // Once for each of the six events.
  wholePress: { Screen: 1, Control: 6 },
  typing: { Screen: 1, Control: 1 },
  submitting: { Screen: 1, Control: 1 },
  spaceOnButton: { Screen: 1, Add: 1 },
  movesFocus: { Screen: 1, Control: 1, Add: 1 },
  // Once for the new width, and once for what the observer does about it.
  observesSize: { Screen: 1, Control: 2, Add: 2 },
};

test("ordinary components and events give the renders that their source implies", async () => {
  const names = [...Object.keys(RENDERS), "suspends"];
  const results = await counted({ stores: ["floor"], scenarios: filesFor(ORDINARY, names), sizes: [1] });
  expect(results.cells.filter(({ status }) => status !== "ok")).toEqual([]);
  for (const [scenario, renders] of Object.entries(RENDERS))
    expect(cellOf(results, { scenario }).counts.rendersBy, scenario).toEqual(renders);
  // It suspends, and is called again once the data is there.
  expect(cellOf(results, { scenario: "suspends" }).counts.rendersBy.Loads).toBeGreaterThanOrEqual(2);
});

test("React 18 counts them alike", async () => {
  const names = ["nested", "classes", "setsStateAsItRenders"];
  const results = await counted({
    stores: ["floor"],
    scenarios: filesFor(ORDINARY, names),
    sizes: [1],
    react: ["18"],
  });
  expect(results.cells.map(({ counts }) => counts.rendersBy)).toEqual(names.map((name) => RENDERS[name]));
});

test("a React whose shape is not known is refused, and does not read as no renders", async () => {
  await expect(reportingRenders("function beginWork(a, b) { return b.pendingProps; }")).rejects.toThrow(
    "cannot count renders",
  );
});

describe("a scenario's mistake", () => {
  const MISTAKES = {
    asyncChange: /change must be synchronous/,
    promisedCleanUp: /must be synchronous, and it returned a promise/,
    unknownTrigger: /the trigger {"hover":"#add"}/,
    unknownKey: /"Retrun" is not a key/,
    badSelector: /not a valid selector/,
    missingElement: /expected an element #nothing/,
    wrongChange: /every store, floor included.*count = "0"/,
    noState: /initial\(\) gave no valid theme/,
    viewThrows: /No such column \(at .*mistaken\.tsx:\d+/,
  };
  const files = filesFor(fixture("screens/mistaken.tsx"), Object.keys(MISTAKES));

  test("names the file and the mistake", { tags: "slow" }, async () => {
    const { plan, contenders } = await planned({
      stores: ["zustand"],
      scenarios: files,
      sizes: [1],
      countsOnly: true,
    });
    await Driver.use({}, async (driver) => {
      for (const [index, [name, mistake]] of Object.entries(MISTAKES).entries()) {
        const alone = { ...plan, comparisons: [plan.comparisons[index]] };
        const { message } = await measureInMemory(driver, alone, contenders).catch((error) => error);
        expect(message, name).toContain(`${name}.ts has a mistake`);
        expect(message, name).toMatch(mistake);
      }
    });
  });

  test("exits with 2, and no store fails", async () => {
    const run = await cli(["run", "--store", "zustand", "--scenario", files[6], "--counts-only"], {
      cwd: scratch(),
    });
    expect([run.code, run.stdout]).toEqual([2, ""]);
  });
});
