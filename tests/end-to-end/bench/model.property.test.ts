import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openPage } from "../../../harness/bench/measure/store-pages.ts";
import { describeScenario } from "../../../harness/bench/plan/scenarios.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { inPackage } from "../../../harness/core/support/paths.ts";
import conformance from "../../../scenarios/conformance.tsx";
import { storeCatalog } from "../../../stores/catalog.ts";
import { planned, testStore } from "../../support/harness.ts";

const scenario = describeScenario(
  { id: "contract", spec: "contract", file: inPackage("scenarios/conformance.tsx") },
  conformance,
);

const KINDS = [
  "toggleTheme",
  "setUser",
  "setLocale",
  "increment",
  "changeQuantity",
  "addLines",
  "removeLine",
  "clearCart",
  "setFields",
];
const intent = fc.record({
  kind: fc.constantFrom(...KINDS),
  pick: fc.nat(50),
  text: fc.oneof(fc.constant(""), fc.string({ maxLength: 5 })),
});
const intents = fc.array(fc.array(intent, { minLength: 1, maxLength: 3 }), {
  minLength: 1,
  maxLength: 25,
  size: "max",
});

/** Turns intents into calls that the contract allows. Ids of removed lines come back in later events. */
function toEvents(groups) {
  let ids = ["p0", "p1", "p2"];
  return groups.map((group) => {
    const used = new Set(ids);
    return group.map(({ kind, pick, text }) => {
      if (kind === "setUser" || kind === "setLocale") return [kind, text];
      if (kind === "setFields") return [kind, { [["first", "second", "third"][pick % 3]]: text }];
      if (kind === "changeQuantity")
        return [kind, ids.filter((_, index) => (pick >> index) & 1), (pick % 5) - 1];
      if (kind === "addLines") {
        const added = [`p${pick % 6}`, `q${pick % 4}`].filter((id) => !used.has(id));
        for (const id of added) used.add(id);
        ids = [...ids, ...added];
        return [kind, added.map((id) => ({ id, name: text, price: pick, quantity: 1 + (pick % 3) }))];
      }
      if (kind === "removeLine") {
        const id = ids[pick % ids.length];
        ids = ids.filter((other) => other !== id);
        return id ? [kind, id] : ["increment"];
      }
      if (kind === "clearCart") ids = [];
      return [kind];
    });
  });
}

let driver;
let close;
beforeAll(async () => {
  driver = await new Promise((opened, failed) => {
    const closed = Driver.use(
      {},
      (open) =>
        new Promise((done) => {
          close = () => Promise.all([done(), closed]);
          opened(open);
        }),
    ).catch(failed);
  });
});
afterAll(() => close());

async function playRandomly(store, react) {
  const { contenders } = await planned({ stores: [store], react });
  const tab = await openPage(driver, {
    contender: contenders[0],
    scenarios: [scenario],
    kind: "timed",
    timeoutSeconds: 30,
  });
  await tab.call("open", { scenario: scenario.id, size: 1, seed: 1 });
  const property = fc.asyncProperty(intents, async (groups) => {
    await tab.call("mount");
    await tab.call("play", toEvents(groups));
  });
  const { failed, errorInstance, counterexample } = await fc.check(property, {
    seed: 20261220,
    numRuns: 25,
  });
  await tab.close();
  return failed ? `${errorInstance.message} in ${JSON.stringify(toEvents(counterexample[0]))}` : "agrees";
}

test.each(storeCatalog.filter(({ faults }) => !faults))(
  "$id shows the reference model after random actions",
  async ({ id, lastReact }) => {
    expect(await playRandomly(id, lastReact ? [String(lastReact)] : [])).toBe("agrees");
  },
);

test("observable-context fails inside its library, once a line has unmounted", { tags: "slow" }, async () => {
  expect(await playRandomly("observable-context", [])).toContain("reading 'getState'");
});

test("the property fails for a store that drops an update", async () => {
  expect(await playRandomly(testStore("drops-update"), [])).toMatch(/expected line/);
});
