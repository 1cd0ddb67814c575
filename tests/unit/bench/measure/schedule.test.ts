import { expect, test } from "vitest";
import {
  newPageSeconds,
  routineFor,
  sliceFor,
  timingSeconds,
  turnsFor,
} from "../../../../harness/bench/measure/schedule.ts";

const after = (seconds) => ({ seconds, timingSeconds: 0 });

test("timing gets what the other passes leave, down to a least share", () => {
  expect([40, 60, 600].map((seconds) => timingSeconds({}, after(seconds), 13, 3))).toEqual([
    148.5, 128.5, 117,
  ]);
  expect(timingSeconds({ maxTime: 30 }, after(600), 13, 3)).toBe(30);
});

test("three plain screens' new pages end within 55 s of the start, and take their share of a time limit", () => {
  expect([8, 20].map((seconds) => seconds + newPageSeconds({}, after(seconds), 3, 7))).toEqual([52.5, 52.5]);
  expect([3, 6].map((soFar) => newPageSeconds({ maxTime: 30 }, after(600), soFar, 6))).toEqual([10, 20]);
});

test("only --quick changes the warm-up", () => {
  const others = { maxTime: 1, frames: true, stores: Array(40).fill("./mine.ts"), against: "main" };
  expect(routineFor(others).warmUp).toEqual(routineFor({}).warmUp);
  expect(routineFor({ quick: true }).warmUp).not.toEqual(routineFor({}).warmUp);
});

test("a slow store takes fewer turns, in an even number, so that steps that alternate are met alike", () => {
  expect([1, 20, 35, 65, 5000].map((stepMs) => turnsFor(routineFor({}), stepMs))).toEqual([8, 8, 6, 4, 2]);
  expect([0.01, 1, 100].map((stepMs) => sliceFor(stepMs, false).samples)).toEqual([40, 12, 1]);
});
