import { describe, expect, test } from "vitest";
import * as flags from "../../../../harness/core/options/parse.ts";

describe("sizes", () => {
  test.each([
    ["10k", [10_000]],
    ["1.5K", [1500]],
    ["10_000", [10_000]],
    ["100,1000,5000", [100, 1000, 5000]],
    ["100,500", [100, 500]],
    ["10,100,1000", [10, 100, 1000]],
    ["10, 100", [10, 100]],
    ["1,100000", [1, 100_000]],
  ])("%s is read", (typed, sizes) => expect(flags.sizes(typed)).toEqual(sizes));

  test.each([
    ["1,000", /ambiguous.*Write 1000/],
    ["2,500", /ambiguous/],
    ["100, 1,000", /ambiguous/],
    ["1.000", /ambiguous/],
    ["0", /from 1 to 100,000/],
    ["-5", /from 1 to 100,000/],
    ["101k", /from 1 to 100,000/],
    ["1m", /from 1 to 100,000/],
    ["1.5", /not a whole number/],
    ["lots", /not a whole number/],
    [",", /names nothing/],
  ])("%s is refused", (typed, message) => expect(() => flags.sizes(typed)).toThrow(message));
});
