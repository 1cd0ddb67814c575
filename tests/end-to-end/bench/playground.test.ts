import path from "node:path";
import { createServer } from "vite";
import { expect, test } from "vitest";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { root } from "../../support/harness.ts";
import { textOf } from "../../support/pages.ts";

test("the playground plays an operation on two stores, flashes what renders, and counts it", async () => {
  const server = await createServer({
    configFile: path.join(root, "vite.config.ts"),
    server: { port: 0 },
    logLevel: "silent",
  });
  await server.listen();
  const { browser, close } = await launchBrowser();
  try {
    expect(server.httpServer.address().address).toBe("127.0.0.1");
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(server.resolvedUrls.local[0]);
    const shows = (side, text) =>
      expect.poll(() => textOf(page, `#${side} .verdict`).catch(() => ""), { timeout: 60_000 }).toBe(text);
    await shows("left", "22 renders, 1 commit");
    await shows("right", "21 renders, 1 commit");

    const sides = page.frames().slice(1);
    for (const frame of sides) {
      await frame.evaluate(
        "window.flashed = new Set(); Element.prototype.animate = function () { if (this.matches('.row')) flashed.add(this) }",
      );
    }
    await page.click("#update-quantity");
    await shows("left", "19 renders, 1 commit");
    await shows("right", "2 renders, 1 commit");
    expect(await Promise.all(sides.map((frame) => frame.evaluate("flashed.size")))).toEqual([12, 1]);

    await page.select("#right select", "redux-connect");
    await shows("right", "41 renders, 1 commit");

    // A store that is fetched on first use, and needs a build plugin to subscribe at all.
    await page.select("#right select", "preact-signals");
    await shows("right", "21 renders, 1 commit");
    await page.click("#update-quantity");
    await shows("right", "2 renders, 1 commit");

    await page.select("#right select", "zustand");
    await page.select("select[name=Size]", "1000");
    await page.reload();
    // Before the sides have loaded, and without waiting for a step to end.
    await page.locator("#update-quantity").wait();
    await page.$eval("#update-quantity", (button) => [button.click(), button.click(), button.click()]);
    const total = (side) => expect.poll(() => textOf(page, `#${side} .counts p + p`), { timeout: 60_000 });
    await total("left").toMatch(/^4,031 in all/);
    await total("right").toMatch(/^1,015 in all/);
    await page.click("#add-line");
    for (const frame of page.frames().slice(1)) {
      await frame.waitForFunction(
        "document.querySelectorAll('.row')[1000]?.getBoundingClientRect().bottom <= innerHeight",
      );
      expect(await frame.$eval(".row button", (button) => getComputedStyle(button).opacity)).toBe("0.45");
    }
    expect(errors).toEqual([]);
  } finally {
    await close();
    await server.close();
  }
});
