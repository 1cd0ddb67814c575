// @module-tag slow
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { hasFailures } from "../../../harness/core/results/summary.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { cellOf, counted, root } from "../../support/harness.ts";

const PLAIN = ["theme", "counter", "cart", "form", "ticker", "search"];
const SIZE = 20;
let results;

beforeAll(async () => {
  const stores = storeCatalog.map(({ id }) => id).filter((id) => id !== "observable-context");
  results = await counted({ stores, scenarios: PLAIN, sizes: [SIZE] });
});

const counts = (operation, store) => cellOf(results, { operation, store }).counts;

test("every store shows the right screen in every scenario, but for those that cannot run on React 19", () => {
  expect(results.cells).toHaveLength(33 * 20);
  const failed = results.cells.filter(({ status }) => status !== "ok");
  expect(new Set(failed.map(({ store, status }) => `${store} ${status}`))).toEqual(
    new Set(["recoil incompatible", "unstated incompatible"]),
  );
  expect(failed[0].failure.message).toContain("ReactCurrentDispatcher");
  expect(hasFailures(results)).toBe(false);
});

test("no store renders less than floor", () => {
  for (const { counts } of results.cells.filter(({ status }) => status === "ok")) {
    expect(Object.values(counts.rendersBy).reduce((sum, count) => sum + count)).toBeGreaterThanOrEqual(
      counts.floorRenders,
    );
  }
});

test("the contract fits approaches that are not hooks, and their renders are counted", () => {
  const renders = (store) => counts("update-quantity", store).rendersBy;
  expect(renders("context-consumer")["Row.Consumer"]).toBe(SIZE);
  expect(renders("context-class").Row).toBe(SIZE);
  expect(renders("redux-connect")).toEqual({
    "Connect(Row)": 1,
    Row: 1,
    "Connect(CartBadge)": 1,
    CartBadge: 1,
  });
  expect(renders("mobx")).toEqual({ Row: 1, CartBadge: 1 });
  expect(renders("prop-drilling")).toEqual({
    Provider: 1,
    App: 1,
    Screen: 1,
    Header: 1,
    CartBadge: 1,
    List: 1,
    Row: 1,
  });
});

test("a list that hands each row its line renders one row, and so does a store for each domain", () => {
  expect(counts("update-quantity", "context-props").rendersBy).toEqual({
    Provider: 1,
    List: 1,
    Row: 1,
    CartBadge: 1,
  });
  expect(counts("type", "context-props").rendersBy).toEqual({ Provider: 1, Screen: 1, Field: 1, Errors: 1 });
  expect(counts("update-quantity", "zustand-split").rendersBy).toEqual({ Row: 1, CartBadge: 1 });
  expect(counts("burst", "zustand-split").callsBy.zustand).toBeLessThan(
    counts("burst", "zustand").callsBy.zustand / 3,
  );
});

test("a memoized child confines the cost to its consumer", () => {
  expect(counts("update-quantity", "context-memo-child").rendersBy).toMatchObject({ Row: SIZE, RowView: 1 });
});

test("use-context-selector calls every subscriber on an unrelated change, and none of them touches the DOM", () => {
  const { rendersBy, domMutations } = counts("increment", "context-selector");
  expect(rendersBy.Bystander).toBe(SIZE);
  expect(domMutations).toBe(3);
});

test("context-compiler is really compiled, and behaves so", () => {
  const { compiled } = results.stores.find(({ id }) => id === "context-compiler");
  const views = ["theme", "counter", "cart", "form", "ticker", "shared/layout"].flatMap((name) =>
    readFileSync(`${root}/scenarios/${name}.tsx`, "utf8").match(/(?<=^function )\w+View/gm),
  );
  expect(compiled).toEqual(expect.arrayContaining(["Provider", "RowView", ...views]));
  expect(counts("parent-render", "context-compiler").rendersBy).toEqual({ Root: 1, Provider: 1 });
  expect(results.stores.find(({ id }) => id === "context-naive").compiled).toBeUndefined();
});

test("typing renders one field, and a tick 1% of the quotes", () => {
  expect(counts("type", "valtio").rendersBy).toEqual({ Field: 1 });
  expect(counts("reset", "zustand").rendersBy).toEqual({ Field: SIZE, Errors: 1 });
  expect(counts("tick", "jotai").rendersBy).toEqual({ Quote: 1 });
});

test("under --compiler, MobX is left uncompiled and says so, and the others are compiled", async () => {
  const stores = ["mobx", "zustand", "context-class", "context-consumer"];
  const compiled = await counted({
    stores,
    scenarios: ["cart"],
    operations: ["update-quantity"],
    sizes: [5],
    compiler: true,
  });
  expect(compiled.cells.map(({ status }) => status)).toEqual(["ok", "ok", "ok", "ok"]);
  expect(compiled.stores.map((store) => store.compiled?.length > 0)).toEqual([false, true, true, true]);
  expect(compiled.stores[0].remarks.all).toContain("without React Compiler");
});

test.each(["tanstack-query", "swr", "preact-signals", "nanostores", "xstate-store", "tanstack-store"])(
  "%s renders only what reads a changed value",
  (store) => {
    expect(counts("update-quantity", store).rendersBy).toEqual({ Row: 1, CartBadge: 1 });
    expect(counts("add-line", store).rendersBy).toEqual({ List: 1, Row: 1, CartBadge: 1 });
    expect(counts("tick", store).rendersBy).toEqual({ Quote: 1 });
    // SWR has no selectors, so the count of errors is read from all the fields.
    expect(counts("type", store).rendersBy).toEqual(store === "swr" ? { Field: 1, Errors: 1 } : { Field: 1 });
  },
);

test("react-tracked calls every subscriber, and react-waterfall every consumer but only the changed views", () => {
  expect(counts("update-quantity", "react-tracked").rendersBy).toMatchObject({ Row: SIZE, CartBadge: 1 });
  const { rendersBy } = counts("update-quantity", "react-waterfall");
  expect(rendersBy).toMatchObject({ RowView: 1, CartBadgeView: 1 });
  expect(Math.max(...Object.values(rendersBy))).toBeGreaterThanOrEqual(SIZE);
});

test("the signals transform is recorded, and the server caches say what is measured", () => {
  const store = (name) => results.stores.find(({ id }) => id === name);
  expect(store("preact-signals").plugins).toEqual(["babel:@preact/signals-react-transform@0.8.2"]);
  expect(store("nanostores").plugins).toBeUndefined();
  expect(store("swr").remarks.all).toContain("not its fetching");
});

test("observable-context works until a row unmounts, and then fails with the library's cause", async () => {
  const run = await counted({ stores: ["observable-context"], scenarios: ["cart"], sizes: [3] });
  const cell = (operation) => cellOf(run, { operation });
  expect(cell("update-quantity").counts.rendersBy).toEqual({ Row: 1, CartBadge: 1 });
  expect(cell("remove-line")).toMatchObject({
    status: "error",
    failure: { isKnown: true, message: expect.stringContaining("before it unsubscribes") },
  });
  expect(hasFailures(run)).toBe(false);
});

test("the smallest size works", async () => {
  const { cells } = await counted({ stores: ["zustand"], scenarios: PLAIN, sizes: [1] });
  expect(cells.filter(({ status }) => status === "ok")).toHaveLength(20);
});
