import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkHydration } from "../../../harness/bench/experiments/hydration.ts";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { cli, filesFor, planned, root, scratch, testStore } from "../../support/harness.ts";
import { openFile, rowsOf } from "../../support/pages.ts";

async function checked(request) {
  const { contenders } = await planned(request);
  return Driver.use({}, async (driver) => {
    const found = {};
    for (const contender of contenders) found[contender.id] = await checkHydration(driver, contender);
    return found;
  });
}

const outcomesOf = ({ cases: { shown, notShown } }) =>
  [shown, notShown].flatMap(({ atOnce, inTransition }) => [atOnce.outcome, inTransition.outcome]).join(" ");

const EXPECTED = {
  "context-split": "fallback waits fallback waits",
  zustand: "kept kept kept kept",
  "redux-toolkit": "kept kept kept kept",
  jotai: "error error kept kept",
};

test("the command says what each store keeps, and its report opens", async () => {
  const out = scratch();
  const { code, stdout } = await cli([
    "hydration",
    "--store",
    `floor,${Object.keys(EXPECTED)}`,
    "--out",
    out,
  ]);
  const [floor, ...found] = readResults(out).hydration;
  expect([code, Object.fromEntries(found.map((one) => [one.store, outcomesOf(one)]))]).toEqual([0, EXPECTED]);
  expect(found.map(({ isIsolated }) => isIsolated)).toEqual([true, true, true, true]);
  // The page that throws its list away never hydrates its hundred rows.
  const [context, zustand] = found.map(({ cases }) => cases.shown.atOnce.renders);
  expect(zustand - context).toBeGreaterThan(90);
  expect([floor.status, floor.cases]).toEqual(["ok", undefined]);
  expect(stdout).toMatch(/Not checked, since they have no form .*: Local state/);

  const { browser, close } = await launchBrowser();
  try {
    const { page, problems } = await openFile(browser, path.join(out, "report.html"));
    const rows = await rowsOf(page, '[id="table.hydration"]');
    expect([rows[2].slice(0, 4), problems]).toEqual([["Zustand", "kept", "kept", "kept apart"], []]);
  } finally {
    await close();
  }
});

test("each check fires for a store that is wrong in that way, and a user's store can give its own form", async () => {
  const own = path.join(scratch(), "own.ts");
  const from = (file) => JSON.stringify(path.join(root, "stores", file));
  writeFileSync(
    own,
    `export { default } from ${from("zustand.ts")}; export { default as serverStore } from ${from("server/zustand.tsx")};`,
  );
  const found = await checked({
    stores: [own, ...filesFor(testStore("on-server"), ["shared", "deaf", "noSnapshot", "browserOnly"])],
  });
  expect(outcomesOf(found.own)).toBe(EXPECTED.zustand);
  expect(Object.values(found).slice(1)).toMatchObject([
    { status: "ok", isIsolated: false },
    { status: "wrong-output", failure: { step: "hydration", expected: '"dark"' } },
    { status: "error", failure: { message: expect.stringContaining("getServerSnapshot") } },
    { status: "error", failure: { message: expect.stringContaining("localStorage") } },
  ]);
});

test("React 18 gives the same outcomes", { tags: "slow" }, async () => {
  const found = await checked({ stores: Object.keys(EXPECTED), react: ["18"] });
  expect(Object.values(found).map(outcomesOf)).toEqual(Object.values(EXPECTED));
});

test("every built-in form for a server works, and keeps two requests apart", { tags: "slow" }, async () => {
  const found = Object.values(await checked({ stores: ["all"] }));
  expect(found.filter(({ status }) => status !== "ok").map(({ store }) => store)).toEqual(["recoil"]);
  const served = found.filter(({ cases, isIsolated }) => cases && isIsolated);
  expect(new Set(served.map(({ approach, store }) => approach ?? store)).size).toBe(26);
  // Three of them are also planned without memo and under the compiler.
  expect(served).toHaveLength(26 + 3 * 2);
});
