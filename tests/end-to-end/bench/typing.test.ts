import { writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { answers } from "../../../harness/bench/report/sections/answers.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { cellOf, counted, figureOf, measured, root, scratch, testStore } from "../../support/harness.ts";

const SIZE = 40;
let counts;

beforeAll(async () => {
  counts = await counted({
    stores: ["context-memo", "zustand", "jotai"],
    scenarios: ["search"],
    sizes: [SIZE],
  });
});

test.each([
  ["type", "context-memo", "all"],
  ["type", "zustand", "all"],
  ["type-transition", "context-memo", 1],
  ["type-transition", "jotai", 1],
  ["type-transition", "zustand", "all"],
  // The box, and each row's reader and the component that defers.
  ["type-deferred", "zustand", 2 * SIZE + 1],
])("in %s with %s, the renders that block a key are: %s", (operation, store, blocking) => {
  const [renders, found] = ["renders", "blocking-renders"].map(
    (metric) => figureOf(counts, { operation, store, metric }).value,
  );
  expect(renders).toBeGreaterThan(2 * SIZE);
  expect(found).toBe(blocking === "all" ? renders : blocking);
});

test("with counts alone, the finding says who blocks a key", () => {
  const [{ opening }] = answers(summarize(counts));
  expect(opening).toBe(
    "In startTransition, a key waits for 1 render with memoized Context and Jotai, and waits for 81 renders with Zustand.",
  );
});

const typed = (stores, operation = "type-transition", scenario = "search") =>
  measured({
    stores,
    scenarios: [scenario],
    operations: [operation],
    sizes: [5],
    maxTime: 1,
    quick: true,
    frames: true,
  });

// A busy machine can only add to these times.
test("a key's time holds its wait for the keys before it, and catching up holds work that comes later", async () => {
  const results = await typed([testStore("slow-keys"), testStore("late-keys")]);
  const typing = (store) => cellOf(results, { store }).rounds.find((round) => round.typing).typing;
  const slow = typing("slow-keys");
  expect(slow.keys).toHaveLength(6);
  // Each takes 160 ms and they come 120 ms apart, so the sixth has waited for 200 ms.
  expect(slow.keys.at(-1)).toBeGreaterThan(300_000);
  expect(typing("late-keys").catchUp).toBeGreaterThan(100_000);
  expect(summarize(results)[0].rankedBy).toBe("input-ms");
  expect(figureOf(results, { store: "slow-keys", metric: "input-ms" }).low).toBeGreaterThan(0);
});

test("a store that loses a key which the browser sent shows a wrong screen", async () => {
  const { cells } = await typed([testStore("drops-real-keys")]);
  expect(cells[0]).toMatchObject({ status: "wrong-output", failure: { step: "typing" } });
});

test("typing that presses no key is the scenario's mistake", async () => {
  const file = path.join(scratch(), "clicks.ts");
  writeFileSync(
    file,
    `import search from ${JSON.stringify(path.join(root, "scenarios/search.tsx"))};
    const step = () => ({ trigger: { click: "#search" } });
    export default { ...search, operations: { type: { title: "Type", kind: "typing", step } } };`,
  );
  await expect(typed(["floor"], "type", file)).rejects.toThrow("Typing needs { press, key }");
});
