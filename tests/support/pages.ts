import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** Opens a file with the network off, and collects whatever goes wrong. */
export async function openFile(
  browser,
  file,
  { hash = "", scheme = "light", width = 1280, hasScript = true } = {},
) {
  const page = await browser.newPage();
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  const session = await page.createCDPSession();
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", {
    offline: true,
    latency: 0,
    downloadThroughput: 0,
    uploadThroughput: 0,
  });
  session.on(
    "Network.requestWillBeSent",
    ({ request }) => /^(file|data):/.test(request.url) || problems.push(`Fetched ${request.url}`),
  );
  await page.setViewport({ width, height: 800 });
  await page.setJavaScriptEnabled(hasScript);
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
  await page.goto(pathToFileURL(file).href + hash);
  return { page, problems };
}

export async function seriousViolations(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate("axe.run()");
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

/** Opens these sections of details, or every one, as a reader would, and waits until each is drawn. */
export async function unfold(page, ids) {
  for (const id of ids ??
    (await page.$$eval("details.section:not([open])", (all) => all.map(({ id }) => id)))) {
    await page.$eval(`#${id} > summary`, (summary) => summary.click());
    await page.waitForSelector(`#${id} > :not(summary, noscript)`);
  }
}

export const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);

export const rowsOf = (page, selector) =>
  page.$$eval(`${selector} tr`, (rows) =>
    rows.map((row) => [...row.children].map((cell) => cell.textContent)),
  );
