import { expect, test } from "vitest";
import { progressLines } from "../../../harness/cli/console.ts";

test("without a terminal, progress is a line for each stage, and one every 15 s within it", () => {
  const lines = [];
  let seconds = 0;
  const update = progressLines(
    (line) => lines.push(line),
    () => 1000 * seconds,
  );
  for (; seconds < 40; seconds++) update({ label: `${seconds < 35 ? "Counting" : "Timing"} at ${seconds}` });
  update({ label: "The tab crashed", secondsLeft: 61 });
  expect(lines).toEqual([
    "Counting at 0",
    "Counting at 15",
    "Counting at 30",
    "Timing at 35",
    "The tab crashed (about 1 min 1 s left)",
  ]);
});
