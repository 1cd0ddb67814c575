import { expect, test } from "vitest";
import { settledSize } from "../../../../harness/bench/measure/settled.ts";

const readerOf = (readings) => async () => readings.shift();

test.each([
  ["a page at rest", [1400, 1400, 1400], 1400],
  ["garbage in the first reading", [1859, 1743, 1738, 1738, 1738], 1738],
  ["work that starts after two equal readings", [1333, 1333, 1531, 1349, 1349, 1349], 1349],
  ["a page that never rests", [1510, 1420, 1490, 1405, 1600, 1411, 1470, 1530, 1408, 1444], 1405],
])("the heap size is found for %s", async (_, readings, size) => {
  expect(await settledSize(readerOf(readings))).toBe(size);
  expect(readings).toEqual([]);
});
