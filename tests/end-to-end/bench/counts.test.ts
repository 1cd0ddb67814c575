import { beforeAll, describe, expect, test } from "vitest";
import { alike, cellOf, counted, figureOf } from "../../support/harness.ts";

const SIZES = [30, 100];
const PLAIN = { scenarios: ["theme", "counter", "cart"], sizes: SIZES };
let results;

beforeAll(async () => {
  results = await counted(PLAIN);
});

describe.each(SIZES)("at size %i", (size) => {
  const renders = (scenario, operation, store) =>
    cellOf(results, { scenario, operation, size, store }).counts.rendersBy;
  const figure = (operation, store, metric) => figureOf(results, { operation, size, store, metric }).value;
  const SELECTOR_STORES = ["floor", "zustand", "redux", "redux-toolkit", "jotai"];
  // The consumers that every screen has: the header's three, and the app's link to the outside.
  const CHROME = { Header: 1, Account: 1, CartBadge: 1, Feed: 1 };
  // Leaves take turns to read the theme, the user and an action. The toolbar has one more switch.
  const swatches = Math.ceil(size / 3);
  const avatars = Math.ceil((size - 1) / 3);
  const switches = size - swatches - avatars + 1;

  test.each(SELECTOR_STORES)("%s renders one row and the total for one quantity", (store) => {
    expect(renders("cart", "update-quantity", store)).toEqual({ Row: 1, CartBadge: 1 });
    expect(renders("cart", "update-many", store)).toEqual({ Row: size / 10, CartBadge: 1 });
    expect(renders("cart", "add-line", store)).toEqual({ List: 1, Row: 1, CartBadge: 1 });
    expect(renders("cart", "remove-line", store)).toEqual({ List: 1, CartBadge: 1 });
    expect(renders("cart", "clear", store)).toEqual({ List: 1, CartBadge: 1 });
    expect(figure("update-quantity", store, "wasted-renders")).toBe(0);
  });

  test("context-split renders every reader of the cart for one quantity, and no other", () => {
    expect(renders("cart", "update-quantity", "context-split")).toEqual({
      Provider: 1,
      List: 1,
      Row: size,
      CartBadge: 1,
    });
    expect(figure("update-quantity", "context-split", "wasted-renders")).toBe(size + 1);
  });

  test("one context renders every consumer for one quantity", () => {
    for (const store of ["context-naive", "context-memo"]) {
      expect(renders("cart", "update-quantity", store)).toEqual({
        Provider: 1,
        List: 1,
        Row: size,
        Toolbar: 1,
        ...CHROME,
      });
    }
  });

  test("a parent's render reaches the consumers only when the value is inline", () => {
    expect(renders("theme", "parent-render", "context-naive")).toEqual({
      Root: 1,
      Provider: 1,
      Swatch: swatches,
      Avatar: avatars,
      Switch: switches,
      ...CHROME,
    });
    expect(renders("theme", "parent-render", "context-memo")).toEqual({ Root: 1, Provider: 1 });
    expect(renders("theme", "parent-render", "zustand")).toEqual({ Root: 1 });
    expect(figure("parent-render", "context-naive", "dom-mutations")).toBe(0);
  });

  test("a theme change renders the theme's readers alone, once contexts are split", () => {
    expect(renders("theme", "toggle", "context-split")).toEqual({ Provider: 1, Header: 1, Swatch: swatches });
    expect(renders("theme", "toggle", "jotai")).toEqual({ Header: 1, Swatch: swatches });
  });

  test("a burst is one commit, and spares bystanders unless there is one context", () => {
    expect(renders("counter", "burst", "redux")).toEqual({ Count: 3 });
    expect(renders("counter", "burst", "context-memo").Bystander).toBe(size);
    expect(figure("burst", "redux", "commits")).toBe(1);
  });

  test("every store makes the same DOM changes for one quantity: two in the row, two in the header", () => {
    for (const { id } of results.stores) expect(figure("update-quantity", id, "dom-mutations")).toBe(4);
  });

  test("a mount renders each view once", () => {
    expect(renders("cart", "mount", "zustand")).toEqual({
      Root: 1,
      App: 1,
      Screen: 1,
      Toolbar: 1,
      List: 1,
      Row: size,
      ...CHROME,
    });
  });
});

test("with react-redux, calls grow with the rows while renders do not", () => {
  const [small, large] = SIZES.map(
    (size) => cellOf(results, { operation: "update-quantity", size, store: "redux" }).counts,
  );
  expect(large.rendersBy).toEqual(small.rendersBy);
  expect(large.callsBy["react-redux"] - small.callsBy["react-redux"]).toBeGreaterThanOrEqual(
    SIZES[1] - SIZES[0],
  );
});

test("a second run gives identical counts, calls included", { tags: "slow" }, async () => {
  const { cells } = await counted({ ...PLAIN, sizes: [30] });
  expect(cells).toEqual(alike(results.cells.filter(({ size }) => size === 30)));
});

test("floor is counted when it is not selected, and counts do not depend on the selection", async () => {
  const where = { scenario: "cart", operation: "remove-line", size: 30, store: "context-split" };
  const alone = await counted({
    stores: [where.store],
    scenarios: ["cart"],
    operations: [where.operation],
    sizes: [30],
  });
  expect(alone.cells).toEqual(alike([cellOf(results, where)]));
});

test("bundle-bytes is what a store adds to floor", () => {
  const bytes = Object.fromEntries(results.stores.map(({ id, bundleBytes }) => [id, bundleBytes]));
  expect(bytes.floor).toBe(0);
  expect(bytes["redux-toolkit"]).toBeGreaterThan(bytes.redux);
  expect(bytes.redux).toBeGreaterThan(bytes["context-naive"]);
});
