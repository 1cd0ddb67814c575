// The reference's page, as a reader meets it.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../../../../harness/core/browser/launch.ts";
import { fixture, root } from "../../../support/harness.ts";
import { openFile, rowsOf, seriousViolations, textOf } from "../../../support/pages.ts";

const SCREEN = 800;
const inReference = (name) => path.join(root, "reports/reference", name);
const read = (name) => readFileSync(inReference(name), "utf8");
let running;

beforeAll(async () => {
  running = await launchBrowser();
});
afterAll(() => running.close());

const open = (options) => openFile(running.browser, inReference("report.html"), options);
const card = (name) => `[id="finding.${name}"]`;
const bottomOf = (page, selector) =>
  page.$eval(selector, (part) => part.getBoundingClientRect().bottom + scrollY);
const storesIn = async (page, selector) =>
  (await rowsOf(page, selector))
    .slice(1)
    .map(([name]) => name)
    .sort();
const THREE = ["Jotai", "Redux Toolkit", "Zustand"];

/** With the keyboard alone. */
async function chooseThree(page) {
  for (const control of [
    ".picker summary",
    ".picker details button",
    ...["zustand", "redux-toolkit", "jotai"].map((id) => `input[value=${id}]`),
  ]) {
    await page.focus(control);
    await page.keyboard.press("Space");
  }
}

test.each([true, false])(
  "three questions are answered in the first screen (JavaScript: %s)",
  async (hasScript) => {
    const { page, problems } = await open({ hasScript });
    const answers = {
      theme: /Context is (as fast as|within \d+% of) a store/,
      "counter.stream": /(keeps up with|drops? frames at) 60 updates a second/,
      cart: /Zustand, Redux, Redux Toolkit and Jotai (take about the same time|are within \d+% of each other)/,
    };
    for (const [name, answer] of Object.entries(answers)) {
      expect(await textOf(page, card(name))).toMatch(answer);
      expect(await textOf(page, `${card(name)} svg`)).toMatch(/one frame.*renders/s);
      expect(await bottomOf(page, `${card(name)} svg`)).toBeLessThanOrEqual(SCREEN);
    }
    for (const name of ["theme-mui", "cart-mui"])
      expect(await bottomOf(page, card(name))).toBeLessThanOrEqual(2 * SCREEN);
    expect(await storesIn(page, card("cart"))).toHaveLength(9);
    expect(await bottomOf(page, "body")).toBeLessThanOrEqual(6 * SCREEN);
    expect([await page.$eval(".picker", (picker) => picker.checkVisibility()), problems]).toEqual([
      hasScript,
      [],
    ]);
  },
);

test("the page is under 2 MB and passes axe, and report.md is at most 30 kB", async () => {
  expect(statSync(inReference("report.html")).size).toBeLessThan(2e6);
  expect(statSync(inReference("report.md")).size).toBeLessThanOrEqual(30e3);
  const { page } = await open({ width: 390, scheme: "dark" });
  await page.click(".picker summary");
  expect([
    await seriousViolations(page),
    await page.evaluate("document.documentElement.scrollWidth"),
  ]).toEqual([[], 390]);
});

test("three chosen stores drive the findings and tables, and a copied link leads back to them", async () => {
  const { page, problems } = await open();
  await chooseThree(page);
  const finding = await textOf(page, `${card("cart")} .sentences`);
  expect(finding).toMatch(/takes [\d.]+ \([\d.–]+\) times as long.* kB to the bundle.* MB of memory/);
  expect(await storesIn(page, card("cart"))).toEqual(THREE);

  await page.evaluate("navigator.clipboard.writeText = async (text) => { window.copied = text }");
  await page.click(`${card("cart")} ::-p-text(Copy as Markdown)`);
  const copied = await page.evaluate("copied");
  const [id] = /(?<=Run )\w{12}/.exec(await textOf(page, "header"));
  for (const part of [finding, "1,000 lines of plain markup", "| Redux Toolkit | ", `run ${id} (React `])
    expect(copied).toContain(part);

  const [, link] = /\(<(.*)>\)/.exec(copied);
  const again = await running.browser.newPage();
  await again.goto(link);
  expect(await textOf(again, `${card("cart")} .sentences`)).toBe(finding);
  await again.evaluate("location.hash = 'table.bundle'");
  await again.waitForSelector('[id="table.bundle"]');
  expect([await storesIn(again, '[id="table.bundle"]'), problems]).toEqual([THREE, []]);
});

test("a chart is the same in the page and in its file, and saves as it is shown", async () => {
  const { page } = await open();
  const wordsIn = (svg) =>
    page.evaluate(
      (text) =>
        [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("svg svg text")].map(
          (part) => part.textContent,
        ),
      svg,
    );
  const shown = () => page.$$eval(`${card("cart")} svg text`, (all) => all.map((part) => part.textContent));
  expect(read("report.md")).toContain("(charts/picture.cart.svg)");
  expect(await wordsIn(read("charts/picture.cart.svg"))).toEqual(await shown());

  await chooseThree(page);
  await page.evaluate(
    "HTMLAnchorElement.prototype.click = function () { window[this.download] = this.href }",
  );
  const saved = async (format) => {
    await page.click(`${card("cart")} ::-p-text(Save ${format})`);
    return (await page.waitForFunction(`window["picture.cart.${format.toLowerCase()}"]`)).jsonValue();
  };
  const svg = decodeURIComponent((await saved("SVG")).split(",")[1]);
  expect(await wordsIn(svg)).toEqual(await shown());
  expect(svg).toMatch(
    />Shopping cart, 1,000 lines of plain markup;.*without React Compiler<\/text>.*>statebench run \w{12}/s,
  );
  const png = Buffer.from((await saved("PNG")).split(",")[1], "base64");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 840]);
});

test("every anchor of the last release's reference still leads to its subject", async () => {
  const anchors = readFileSync(fixture("formats/report-anchors-559564a.txt"), "utf8").trim().split("\n");
  const markdown = read("report.md");
  expect(anchors.filter((id) => !markdown.includes(`<a id="${id}">`))).toEqual(["advisor", "overview"]);
  const details = read("report-details.md");
  const links = Array.from(markdown.matchAll(/report-details\.md#([^)]+)/g), ([, id]) => id);
  expect(links.filter((id) => !details.includes(`<a id="${id}">`))).toEqual([]);

  const { page, problems } = await open();
  const lost = await page.evaluate(async (ids) => {
    const missing = [];
    for (const id of ids) {
      await new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        location.hash = id;
      });
      if (!document.getElementById(id)?.checkVisibility()) missing.push(id);
    }
    return missing;
  }, anchors);
  expect([lost, problems]).toEqual([[], []]);
});

test("a link to a cell of a store that is not shown chooses every store", async () => {
  const { page } = await open({ hash: "#cell.cart.update-quantity.1000.mobx" });
  expect(await textOf(page, "dialog[open] h2")).toMatch(/^MobX: /);
});
