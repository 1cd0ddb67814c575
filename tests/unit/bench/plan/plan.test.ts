import { describe, expect, test } from "vitest";
import { makePlan } from "../../../../harness/bench/plan/plan.ts";
import * as flags from "../../../../harness/core/options/parse.ts";
import { commandFor } from "../../../../harness/core/options/settings.ts";
import { root } from "../../../support/harness.ts";

describe("names", () => {
  test("are taken in any case, with spaces, and repeated", async () => {
    const stores = flags.list("Redux Toolkit", flags.list("Zustand, jotai ,zustand"));
    const { settings } = await makePlan(
      { stores, scenarios: ["CART"], operations: ["Update_Quantity"] },
      root,
    );
    expect(settings).toMatchObject({
      stores: ["zustand", "jotai", "redux-toolkit"],
      scenarios: ["cart"],
      operations: ["update-quantity"],
      baseline: "zustand",
    });
  });

  test("a baseline joins the run, and an operation brings its scenario", async () => {
    const { settings } = await makePlan({ stores: ["jotai"], baseline: "Redux", operations: ["type"] }, root);
    expect(settings).toMatchObject({ stores: ["jotai", "redux"], baseline: "redux", scenarios: ["form"] });
  });

  test("the command that a run records has sizes that can be read back", async () => {
    const command = commandFor((await makePlan({ sizes: [10, 100] }, root)).settings);
    expect(flags.sizes(command[command.indexOf("--size") + 1])).toEqual([10, 100]);
  });
});

test("a named scenario that lacks the operation is left out, and the plan says so", async () => {
  const { notes } = await makePlan({ scenarios: ["cart", "counter"], operations: ["clear"] }, root);
  expect(notes).toEqual(["The scenario counter is left out: it has no operation clear."]);
});
