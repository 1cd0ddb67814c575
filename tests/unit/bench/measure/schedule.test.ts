import { expect, test } from "vitest";
import {
  newPageSeconds,
  routineFor,
  sliceFor,
  timingSeconds,
  turnsFor,
} from "../../../../harness/bench/measure/schedule.ts";

const defaultRun = (seconds) => ({ comparisons: Array(13), seconds, timingSeconds: 0 });

test("timing gets what the other passes leave of the default run's three minutes, down to a least share", () => {
  expect([40, 60, 600].map((seconds) => timingSeconds({}, defaultRun(seconds)))).toEqual([148.5, 128.5, 117]);
  expect(timingSeconds({ maxTime: 30 }, defaultRun(600))).toBe(30);
});

test("its new pages end within two minutes of its start, and leave a third of a time limit", () => {
  expect([20, 40].map((seconds) => seconds + newPageSeconds({}, defaultRun(seconds), 4))).toEqual([110, 110]);
  expect(newPageSeconds({ maxTime: 30 }, defaultRun(600), 4)).toBe(20);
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
