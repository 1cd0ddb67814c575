import { expect, test } from "vitest";
import {
  budgetFor,
  fewestRounds,
  nextTurns,
  takesTurn,
  timingSeconds,
  turnsWith,
} from "../harness/measure/schedule.ts";

const wide = (seconds = 0) => ({ comparisons: Array(13), stores: Array(9), seconds, timingSeconds: 0 });

test("timing gets what the other passes leave of the default run's five minutes, down to a least share", () => {
  expect([60, 80, 600].map((seconds) => timingSeconds({}, wide(seconds)))).toEqual([232.5, 212.5, 195]);
  expect(timingSeconds({ maxTime: 30 }, wide(600))).toBe(30);
});

test("rounds that will not draw are planned without the time for drawing", () => {
  const pace = { overhead: 20, drawing: 15, turn: 2 };
  const turns = (secondsLeft, roundsDone) => nextTurns({}, wide(), { secondsLeft, roundsDone }, pace);
  // Four more rounds, of which two draw.
  expect(turns(4 * (20 + 5 * 2) + 2 * 15, 1)).toBe(5);
  expect([turns(30, 3), turns(30, 2)]).toEqual([5, undefined]);
});

test("a wide run takes four rounds, unless it is quick or has a limit, and spends nothing on turns that would cost one", () => {
  expect([{}, { maxTime: 9 }, { quick: true }].map((settings) => fewestRounds(settings, wide()))).toEqual([
    4, 3, 2,
  ]);
  const pace = { overhead: 20, drawing: 0, turn: 2 };
  const turns = (settings) => nextTurns(settings, wide(), { secondsLeft: 70, roundsDone: 1 }, pace);
  expect([turns({}), turns({ maxTime: 100 })]).toEqual([undefined, 8]);
});

test("short turns are repeated up to three times as often, in a wide run only", () => {
  const turns = (results) => [1, 6, 24].map((sliceMs) => turnsWith(budgetFor({}, results, 5), sliceMs));
  expect(turns(wide())).toEqual([15, 10, 5]);
  expect(turns({ comparisons: Array(1), stores: Array(2) })).toEqual([5, 5, 5]);
});

test("a slow store sits out turns, but takes some from the whole round", () => {
  const taken = (turns, stepMs) => [...Array(turns).keys()].filter((turn) => takesTurn(turn, turns, stepMs));
  expect(taken(6, 1)).toHaveLength(6);
  expect([taken(24, 192), taken(24, 5000), taken(2, 100)]).toEqual([
    [3, 7, 11, 15, 19, 23],
    [11, 23],
    [0, 1],
  ]);
});
