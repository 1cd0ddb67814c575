import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { merge } from "../../../harness/core/results/merge.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { alike, cli, fixture, scratch } from "../../support/harness.ts";

const RUN = "run --store context-split,redux-toolkit --scenario counter,cart --size 8 --counts-only".split(
  " ",
);
const folder = scratch();
const out = (name) => path.join(folder, name);
const shard = (index, edit = () => {}) => {
  const results = readResults(out(`shard-${index}`));
  edit(results);
  return { name: `shard-${index}`, results };
};

beforeAll(async () => {
  await cli([...RUN, "--out", out("whole")]);
  for (const index of [1, 2, 3]) await cli([...RUN, "--shard", `${index}/3`, "--out", out(`shard-${index}`)]);
});

test("merged shards have the cells and counts of one whole run", async () => {
  expect(
    (await cli(["merge", out("shard-3"), out("shard-1"), out("shard-2"), "--out", out("merged")])).code,
  ).toBe(0);
  const [merged, whole] = [readResults(out("merged")), readResults(out("whole"))];
  expect(whole.cells).toHaveLength(18);
  expect(merged.cells).toEqual(expect.arrayContaining(alike(whole.cells)));
  expect([merged.cells.length, merged.comparisons, merged.stores, merged.settings]).toEqual([
    18,
    whole.comparisons,
    whole.stores,
    whole.settings,
  ]);
});

test("all contenders of a comparison are on one shard", () => {
  const { comparisons, cells } = shard(2).results;
  expect([comparisons.length, cells.length]).toEqual([3, 6]);
});

test("a missing, doubled or mismatched shard is named", () => {
  expect(() => merge([shard(1), shard(3)])).toThrow("shard 2/3 is missing");
  expect(() => merge([shard(1), shard(2), shard(2), shard(3)])).toThrow("shard 2/3 is given more than once");
  const mismatched = (edit) => () => merge([shard(1), shard(2), shard(3, edit)]);
  expect(mismatched(({ settings }) => settings.seed++)).toThrow(
    /shard-3 does not match shard-1.*seed: 1 → 2/,
  );
  expect(mismatched(({ settings }) => settings.shard.count++)).toThrow("number of shards: 3 → 4");
  expect(mismatched(({ stores }) => Object.assign(stores[0], { hash: "other" }))).toThrow(
    "the code of the store context-split",
  );
});

test("merged runs list the operations that any of them selected", () => {
  const operationsOf = (...selected) =>
    merge(
      selected.map((operations, index) =>
        shard(index + 1, ({ settings }) => Object.assign(settings, { shard: undefined, operations })),
      ),
    ).settings.operations;
  expect(operationsOf(["increment"], ["burst", "increment"])).toEqual(["increment", "burst"]);
  expect(operationsOf(["increment"], [])).toEqual([]);
});

test("two runs of one comparison are not merged, since their times are not paired", () => {
  const whole = { name: "whole", results: readResults(out("whole")) };
  expect(() => merge([whole, { ...whole, name: "again" }])).toThrow(
    "both whole and again hold counter/increment/8",
  );
});

test("shards from different machines merge, and both machines are recorded", () => {
  const merged = merge([
    shard(1),
    shard(2, ({ environment }) => Object.assign(environment, { cpu: "Other" })),
    shard(3),
  ]);
  expect(merged.otherEnvironments.map(({ cpu }) => cpu)).toEqual(["Other"]);
});

test("merging keeps every part's what-if trials, and what each part's base lacked", () => {
  const [first, second] = ["a", "b"].map((id) => {
    const text = readFileSync(fixture("formats/what-if-run.json"), "utf8");
    const { scenarios } = JSON.parse(text);
    const file = path.join(scratch(), "results.json");
    writeFileSync(file, text.replaceAll(JSON.stringify(scenarios[0].id), JSON.stringify(id)));
    const results = readResults(file);
    return {
      name: id,
      results: { ...results, against: { commit: "c", newStores: [id] } },
    };
  });
  const { whatIf, against } = merge([first, second]);
  expect([whatIf, against.newStores]).toEqual([
    [...first.results.whatIf, ...second.results.whatIf],
    ["a", "b"],
  ]);
  expect(new Set(whatIf.map(({ scenario }) => scenario)).size).toBe(2);
});
