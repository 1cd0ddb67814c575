import { expect, test } from "vitest";
import { renderTerminal, WIDTH } from "../../../harness/report/terminal.ts";

const lines = (cause) =>
  renderTerminal([
    {
      type: "table",
      id: "rises",
      title: "",
      columns: ["cell", "metric", "base → head", "cause"],
      wordColumns: [0, 1, 3],
      rows: [["checkout/add/1/shop", "component-calls", "22 → 202", cause]],
    },
  ]).split("\n");

test("a long sentence wraps, so that its table fits the terminal", () => {
  const drawn = lines("started by state ".repeat(12));
  expect(Math.max(...drawn.map(({ length }) => length))).toBeLessThanOrEqual(WIDTH);
  expect(drawn[1]).toContain("22 → 202");
});

test("a long path stays whole, and does not break the figures beside it", () => {
  const file = `${"packages/".repeat(8)}Ledger.jsx:56`;
  const drawn = lines(`Entry +180 (${file})`).join("\n");
  expect(drawn).toContain(file);
  expect(drawn).toContain("22 → 202");
});
