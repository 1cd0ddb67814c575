// A store's costs that add no render.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { compareRuns } from "../../../harness/ci/gate/compare.ts";
import { counted, figureOf, scratch } from "../../support/harness.ts";

const SIZE = 20;

/** Zustand, whose rows read their line through `useLine`. */
async function countWith(useLine, react) {
  const file = path.join(scratch(), "mine.ts");
  writeFileSync(
    file,
    `import { useDeferredValue, useSyncExternalStore } from "react";
    import { bindHooks } from "statebench";
    import zustand, { useAppStore as store } from "statebench/stores/zustand.ts";
    const useCart = () => store((state) => state.cart);
    export default { ...zustand, bind: bindHooks({ ...zustand.bind.hooks, line: ${useLine} }) };`,
  );
  return counted({
    stores: [file],
    scenarios: ["cart"],
    operations: ["update-quantity"],
    sizes: [SIZE],
    react,
  });
}

const AT_ONCE = "(id) => useCart().byId[id]";
const figure = (results, metric) => figureOf(results, { metric }).value;
const failures = (base, head) =>
  compareRuns(base, head)
    .counts.filter(({ regression, metric }) => regression && !/bytes|calls/.test(metric))
    .map(({ metric, causes }) => `${metric}: ${causes[0]}`);

test.each([["18"], [undefined]])(
  "on React %s, deferred renders do not block, and a new subscription counts",
  async (version) => {
    const react = version && [version];
    const [plain, deferred, resubscribing] = [
      await countWith(AT_ONCE, react),
      await countWith("(id) => useDeferredValue(useCart()).byId[id]", react),
      await countWith(
        "(id) => useSyncExternalStore((tell) => store.subscribe(tell), () => store.getState().cart).byId[id]",
        react,
      ),
    ];
    expect(
      ["renders", "blocking-renders", "effect-reruns", "fallbacks"].map((metric) => figure(plain, metric)),
    ).toEqual([SIZE + 1, SIZE + 1, 0, 0]);
    expect(["renders", "blocking-renders"].map((metric) => figure(deferred, metric))).toEqual([
      2 * SIZE + 1,
      SIZE + 1,
    ]);
    // No fewer renders block, so nothing excuses those that were added.
    expect(failures(plain, deferred)).toContain(`renders: Row +${SIZE}`);
    expect(failures(plain, resubscribing)).toEqual([`effect-reruns: Row +${SIZE}`]);
  },
);

test("a store that suspends on each update shows a fallback", async () => {
  const file = path.join(scratch(), "suspending.tsx");
  writeFileSync(
    file,
    `import { Suspense, use } from "react";
    import { bindHooks } from "statebench";
    import zustand from "statebench/stores/zustand.ts";
    const { hooks } = zustand.bind;
    const waits = new Map();
    function useTotal() {
      const total = hooks.total();
      if (!waits.has(total)) waits.set(total, new Promise((done) => setTimeout(done, 5, total)));
      return use(waits.get(total));
    }
    function Waiting({ children }) {
      return <Suspense fallback="Wait">{children}</Suspense>;
    }
    export default { ...zustand, Provider: Waiting, bind: bindHooks({ ...hooks, total: useTotal }) };`,
  );
  const { cells } = await counted({
    stores: [file],
    scenarios: ["cart"],
    operations: ["update-quantity"],
    sizes: [3],
  });
  expect(cells[0].counts).toMatchObject({ fallbacks: 1, sharesOf: { fallbacks: { Waiting: 1 } } });
});
