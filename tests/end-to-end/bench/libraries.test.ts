// @module-tag slow

import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { openPage } from "../../../harness/bench/measure/store-pages.ts";
import { installPackages } from "../../../harness/core/build/install.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { filesFor, fixture, planned, scratch } from "../../support/harness.ts";

const LIBRARIES = {
  "react-router": "7",
  "react-hook-form": "7",
  "react-aria-components": "1",
  ...Object.fromEntries(
    ["accordion", "checkbox", "dialog", "tabs"].map((name) => [`@radix-ui/react-${name}`, "1"]),
  ),
};
const SCREENS = [
  "router",
  "radixTabs",
  "radixTabsByKey",
  "radixDialog",
  "radixCheckbox",
  "radixAccordion",
  "hookFormTyping",
  "hookFormSubmit",
  "ariaButton",
  "ariaSwitch",
  "ariaListBox",
];

const read = async (tab, expression) =>
  (await tab.send("Runtime.evaluate", { expression, returnByValue: true })).result.value;
// React Aria's ids hold a random number.
const domOf = async (tab) => (await read(tab, "document.body.innerHTML")).replace(/react-aria\d+/g, "");

test("on real libraries, counting leaves the DOM as it is, and agrees with counts taken in the timed build", async () => {
  const folder = scratch();
  cpSync(fixture("screens"), folder, { recursive: true });
  symlinkSync(
    path.join(await installPackages(LIBRARIES), "node_modules"),
    path.join(folder, "node_modules"),
    "junction",
  );
  const [first] = filesFor(path.join(folder, "libraries.tsx"), SCREENS, folder);
  const { plan, contenders } = await planned({ stores: ["zustand"], scenarios: [first] });
  const scenarios = SCREENS.map((id) => ({ id, file: path.join(folder, `${id}.ts`) }));
  expect(plan.scenarios[0].operations).toHaveLength(1);

  await Driver.use({ isForCounting: true }, async (driver) => {
    for (const scenario of SCREENS) {
      const open = (kind) =>
        openPage(driver, { contender: contenders[0], scenarios, kind, timeoutSeconds: 30 });
      const [counting, timed] = [await open("counted"), await open("timed")];
      const inBoth = (...call) => Promise.all([counting.call(...call), timed.call(...call)]);
      await inBoth("open", { scenario, size: 1, seed: 1 });
      await inBoth("mount");
      await inBoth("select", "add");
      for (let step = 1; step <= 4; step++) {
        const where = `${scenario}, step ${step}`;
        await inBoth("prepare");
        await read(timed, "takeTally()");
        await inBoth("fire", where);
        const [{ rendersBy }] = await inBoth("finish").catch((error) =>
          expect.fail(`${where}: ${error.message}`),
        );
        const { own, all } = await read(timed, "takeTally()");
        expect(await domOf(counting), where).toBe(await domOf(timed));
        expect(rendersBy, where).toMatchObject(own);
        expect(
          Object.values(rendersBy).reduce((sum, renders) => sum + renders),
          where,
        ).toBe(all);
      }
      await Promise.all([counting.close(), timed.close()]);
    }
  });
});
