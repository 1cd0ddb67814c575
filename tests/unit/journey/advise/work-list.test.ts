import { expect, test } from "vitest";
import { workList } from "../../../../harness/journey/advise/work-list.ts";

const renders = (count, ms) => Array.from({ length: count }, () => ({ ms }));
function candidate(component, operation, gone, fix = "memo", surely = gone.length) {
  const ms = gone.reduce((total, render) => total + render.ms, 0);
  return { key: { operation }, about: { fix, component }, gone, surely, ms };
}
const listOf = (...candidates) =>
  workList(candidates, []).map((fix) => `${fix.component} ${fix.operation} ${fix.renders} ${fix.ms}`);

test("renders that two fixes save go to the one that saves more time in the whole journey", () => {
  const [icons, buttons, others] = [renders(10, 0.1), renders(20, 0.1), renders(10, 1)];
  expect(
    listOf(
      candidate("Button", "save", [...icons, ...buttons]),
      candidate("Icon", "save", icons),
      candidate("Icon", "switch", others),
    ),
  ).toEqual(["Icon save 10 1", "Icon switch 10 10", "Button save 20 2"]);
});

test("of two ways to nearly the same saving, only the simpler is listed", () => {
  const rows = renders(20, 1);
  expect(listOf(candidate("Cart", "add", rows, "selectors"), candidate("Row", "add", rows.slice(1)))).toEqual(
    ["Row add 19 19"],
  );
});

test("a sure fix keeps its renders from a larger one that may save nothing", () => {
  const rows = renders(30, 1);
  expect(
    listOf(candidate("Chart", "add", rows, "memo", 0), candidate("Row", "add", rows.slice(20), "split")),
  ).toEqual(["Row add 10 10", "Chart add 20 20"]);
});
