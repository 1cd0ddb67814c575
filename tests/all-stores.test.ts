import { beforeAll, expect, test } from "vitest";
import { hasFailures } from "../harness/results/summary.ts";
import { cellOf, counted } from "./support/harness.ts";

const PLAIN = ["theme", "counter", "cart", "form", "ticker"];
const SIZE = 20;
let results;

beforeAll(async () => {
  results = await counted({ stores: ["all"], scenarios: PLAIN, sizes: [SIZE] });
});

const counts = (operation, store) => cellOf(results, { operation, store }).counts;

test("every store shows the right screen in every scenario, but for two that cannot run on React 19", () => {
  expect(results.cells).toHaveLength(23 * 16);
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
  expect(compiled).toEqual(
    expect.arrayContaining(["Provider", "RowView", "ListView", "FieldView", "QuoteView"]),
  );
  expect(counts("parent-render", "context-compiler").rendersBy).toEqual({ Root: 1, Provider: 1 });
  expect(results.stores.find(({ id }) => id === "context-naive").compiled).toBeUndefined();
});

test("typing renders one field, and a tick 1% of the quotes", () => {
  expect(counts("type", "valtio").rendersBy).toEqual({ Field: 1 });
  expect(counts("reset", "zustand").rendersBy).toEqual({ Field: SIZE, Errors: 1 });
  expect(counts("tick", "jotai").rendersBy).toEqual({ Quote: 1 });
});

test("under --compiler, a MobX row goes stale and is wrong-output, while the others still work", async () => {
  const stores = ["mobx", "zustand", "context-class", "context-consumer"];
  const compiled = await counted({
    stores,
    scenarios: ["cart"],
    operations: ["update-quantity"],
    sizes: [5],
    compiler: true,
  });
  expect(compiled.cells.map(({ status }) => status)).toEqual(["wrong-output", "ok", "ok", "ok"]);
  expect(compiled.cells[0].failure.expected).toMatch(/^subtotal/);
});

test("the smallest size works", async () => {
  const { cells } = await counted({ stores: ["zustand"], scenarios: PLAIN, sizes: [1] });
  expect(cells.filter(({ status }) => status === "ok")).toHaveLength(16);
});
