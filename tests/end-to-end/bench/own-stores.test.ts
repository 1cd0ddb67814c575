import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makePlan } from "../../../harness/bench/plan/plan.ts";
import { builtInScenarios } from "../../../scenarios/catalog.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { userProject } from "../../support/app.ts";
import { counted, figureOf, fixture, measured, root, scratch } from "../../support/harness.ts";

const SMALL = { scenarios: ["cart"], operations: ["update-quantity"], sizes: [4] };
const DERIVE = 'import { derive } from "statebench/stores/derive";';

function files(sources) {
  const { cwd } = userProject(sources);
  return Object.keys(sources).map((name) => path.join(cwd, name));
}

test("a file at two versions of its library is two contenders", async () => {
  const file = fixture("stores/all-lines.ts");
  const { stores, cells } = await counted({ ...SMALL, stores: [`${file}+zustand@4`, `${file}+zustand@5`] });
  expect(stores.map(({ id, packages }) => [id, packages.zustand[0]])).toEqual([
    ["all-lines+zustand@4", "4"],
    ["all-lines+zustand@5", "5"],
  ]);
  for (const { counts } of cells) expect(counts.rendersBy).toEqual({ Row: 4, CartBadge: 1 });
});

test("a local copy of a library is read anew for each run, and a slowdown in it is found", {
  tags: "slow",
}, async () => {
  const copy = path.join(scratch(), "zustand");
  cpSync(path.join(root, "node_modules/zustand"), copy, { recursive: true });
  const request = { ...SMALL, stores: ["zustand", `zustand@file:${copy}`] };
  const { cells } = await counted(request);
  expect(cells[1].counts.callsBy).toEqual(cells[0].counts.callsBy);

  const file = path.join(copy, "esm/vanilla.mjs");
  const wait = "for (const end = performance.now() + 5; performance.now() < end; );";
  writeFileSync(file, readFileSync(file, "utf8").replace("const previousState", `${wait} $&`));
  const results = await measured({ ...request, quick: true, maxTime: 2 });
  expect(figureOf(results, { store: results.stores[1].id, metric: "update-ratio" }).value).toBeGreaterThan(2);
});

test("a hook or an action can be replaced in a store that has no hooks, and is checked like any other", async () => {
  const start = `${DERIVE} import base from "statebench/stores/redux-connect";`;
  const stores = files({
    "idle.ts": `${start} export default derive(base, { actions: () => ({ changeQuantity() {} }) });`,
    "split.ts": `${start} export default derive(base, {
      hooks: { user: () => base.title ?? "Someone else" },
    });`,
    "each.ts": `${start} export default derive(base, {
      actions: (own) => ({ changeQuantity: (ids, by) => ids.forEach((id) => own.changeQuantity([id], by)) }),
    });`,
  });
  const { cells } = await counted({ ...SMALL, stores });
  expect(cells.map(({ status }) => status)).toEqual(["wrong-output", "wrong-output", "ok"]);
});

test.each([
  ["19", storeCatalog.filter(({ id }) => !["recoil", "unstated"].includes(id))],
  ["18", storeCatalog.filter(({ id }) => ["recoil", "unstated"].includes(id))],
])(
  "on React %s, every built-in store can be derived from, with an action replaced",
  { tags: "slow" },
  async (react, runs) => {
    const derived = ({ id, file }) => [
      `my-${id}.ts`,
      `${DERIVE} import base from "statebench/stores/${file.replace(/\.tsx?$/, "")}";
    export default derive(base, {
      actions: (own) => ({ changeQuantity: (ids, by) => ids.forEach((id) => own.changeQuantity([id], by)) }),
    });`,
    ];
    const { cells } = await counted({
      ...SMALL,
      react: react === "18" ? [react] : undefined,
      stores: files(Object.fromEntries(runs.map(derived))),
    });
    expect(
      cells.filter(({ status }) => status !== "ok").map(({ store, failure }) => [store, failure]),
    ).toEqual([]);
    expect(cells).toHaveLength(runs.length);
  },
);

test("a re-export of a built-in store passes on every built-in cell, at its default size", {
  tags: "slow",
}, async () => {
  const stores = files({ "again.ts": 'export { default } from "statebench/stores/zustand";' });
  const { cells } = await counted({ stores, scenarios: builtInScenarios.map(({ id }) => id) });
  expect(cells).toHaveLength(
    builtInScenarios.flatMap(({ scenario }) => Object.keys(scenario.operations)).length,
  );
  expect(cells.filter(({ status }) => status !== "ok")).toEqual([]);
});

test("the browser's events for a form's fields are no unseen work, unless the app handles them", async () => {
  const store = 'export { default } from "statebench/stores/zustand";';
  const stores = files({
    "again.ts": store,
    "listens.ts": `${store}
      document.addEventListener("selectionchange", () => { for (const end = performance.now() + 0.2; performance.now() < end; ); });`,
  });
  const { cells } = await counted({ stores, scenarios: ["form"], operations: ["mount"] });
  expect(cells.map(({ status }) => status)).toEqual(["ok", "unmeasurable"]);
});

test("a store's plugins apply to it alone, and one that changes nothing fails its build", async () => {
  const store = (plugin) => `export const buildPlugins = ["${plugin}"];
    export { default } from "statebench/stores/zustand";`;
  const [breaks, inert, missing] = files({
    "breaks.ts": store("vite:./plugin.mjs"),
    "inert.ts": store("babel:./inert.cjs"),
    "missing.ts": store("babel:./absent.cjs"),
    "plugin.mjs": `export default () => ({ name: "p", transform: (code) => code.replace("quantity + by", "quantity - by") });`,
    "inert.cjs": "module.exports = () => ({ visitor: {} });",
  });
  const { cells, stores } = await counted({ ...SMALL, stores: [breaks, "zustand", inert, missing] });
  expect(cells).toMatchObject([
    { status: "wrong-output" },
    { status: "ok" },
    { status: "error", failure: { message: expect.stringContaining("changed no file") } },
    { status: "error", failure: { message: expect.stringContaining("could not be loaded") } },
  ]);
  expect(stores[0].plugins).toEqual(["vite:./plugin.mjs"]);
});

test("a file keeps its id beside a built-in store of that name, unless the name is reserved", async () => {
  const [swr, redux] = files({ "swr.ts": "", "redux.ts": "" });
  const { stores } = await makePlan({ stores: ["swr", swr, redux] }, root);
  expect(stores.map(({ id }) => id)).toEqual(["swr-built-in", "swr", "redux"]);
});

test("the default run fetches nothing", () => {
  expect(storeCatalog.filter(({ byDefault, onDemand }) => byDefault && onDemand)).toEqual([]);
});
