import { describe, expect, test } from "vitest";
import { makePlan } from "../../../harness/bench/plan/plan.ts";
import { commandFor } from "../../../harness/core/options/settings.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { hasFailures } from "../../../harness/core/results/summary.ts";
import { cellOf, counted, filesFor, fixture, root } from "../../support/harness.ts";

const MUI = ["theme-mui", "counter-mui", "cart-mui", "form-mui", "ticker-mui", "search-mui"];
const total = ({ counts }) => Object.values(counts.rendersBy).reduce((sum, renders) => sum + renders);

test("every kind of binding shows the right screen in Material UI, where a wasted render costs a whole row", {
  tags: "slow",
}, async () => {
  const stores = ["context-split", "context-props", "context-compiler", "context-class", "zustand", "mobx"];
  const results = await counted({ stores, scenarios: MUI, sizes: [3] });
  expect([results.cells.length, hasFailures(results)]).toEqual([stores.length * 20, false]);
  const update = (store) => cellOf(results, { operation: "update-quantity", store });
  expect(update("zustand").counts.rendersBy).toMatchObject({ Row: 1, TableCell: 4, TextField: 1 });
  expect(update("context-split").counts.rendersBy).toMatchObject({ Row: 3, TableCell: 12, TextField: 3 });
  expect(total(update("context-split")) - total(update("zustand"))).toBeGreaterThan(2 * 40);
  // The theme reaches components that read nothing from the store: the one avatar's chip, the swatch's and the header's.
  const { rendersBy } = cellOf(results, { operation: "toggle", store: "zustand" }).counts;
  expect([rendersBy.Avatar, rendersBy.Chip]).toEqual([undefined, 3]);
});

test("plain scenarios render as they did in the released reference run", { tags: "slow" }, async () => {
  const stores = ["floor", "context-naive", "context-compiler", "zustand", "redux-connect"];
  const { cells } = await counted({
    stores,
    scenarios: ["theme", "counter", "cart", "form", "ticker"],
    sizes: [100],
  });
  const reference = readResults(fixture("formats/reference-2551848"));
  for (const { counts, scenario, operation, size, store } of cells) {
    if (`${scenario} ${operation}` === "form mount") continue;
    const before = cellOf(reference, { scenario, operation, size, store }).counts;
    expect([counts.rendersBy, counts.domMutations], `${scenario} ${operation} ${store}`).toEqual([
      before.rendersBy,
      before.domMutations,
    ]);
  }
});

describe("planning", () => {
  const names = ({ comparisons }) =>
    comparisons
      .filter(({ scenario }) => scenario === "cart-mui")
      .map(({ operation, size }) => `${operation} ${size}`);

  test("the default run has two operations of cart-mui at its own size, says so, and can be repeated", async () => {
    const plan = await makePlan({}, root);
    expect([names(plan), plan.comparisons.length, plan.notes]).toEqual([
      ["update-quantity 100", "add-line 100"],
      16,
      [expect.stringContaining("--scenario cart-mui")],
    ]);
    expect((await makePlan(plan.settings, root)).comparisons).toEqual(plan.comparisons);
    expect(commandFor(plan.settings).join(" ")).not.toMatch(/--scenario|--size/);
    expect(names(await makePlan({ scenarios: ["cart-mui", "default"] }, root))).toHaveLength(6);
  });

  test("a size that is too large is refused for a named scenario, and left out of the default run", async () => {
    await expect(makePlan({ scenarios: ["cart-mui"], sizes: [5000] }, root)).rejects.toThrow(
      /up to 2,000 lines.*too long to mount/,
    );
    const plan = await makePlan({ sizes: [5000] }, root);
    expect([names(plan), plan.notes[0]]).toEqual([[], expect.stringContaining("cart-mui is left out")]);
  });

  test("a user's scenario has its own default size", async () => {
    const scenarios = filesFor(fixture("screens/ordinary.tsx"), ["small"]);
    expect((await makePlan({ scenarios }, root)).comparisons).toMatchObject([{ size: 7 }]);
  });
});
