// The reference's page, as a reader meets it.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { median } from "simple-statistics";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../../../../harness/core/browser/launch.ts";
import { MEMOS } from "../../../../harness/core/memo.ts";
import { cli, fixture, root } from "../../../support/harness.ts";
import { openFile, rowsOf, seriousViolations, textOf, unfold } from "../../../support/pages.ts";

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

const DECISIONS = '[id="table.decisions"]';

test.each([true, false])(
  "the first screen answers as the advisor does (JavaScript: %s)",
  async (hasScript) => {
    const { page, problems } = await open({ hasScript });
    const [columns, ...rows] = await rowsOf(page, DECISIONS);
    expect(columns).toEqual(["Screen", "With memo by hand", "With no memo", "With React Compiler"]);
    const questions = [
      [/^Theme toggle/, "hand", "theme"],
      [/^Counter.*60 updates a second/, "hand", "counter"],
      [/^Shopping cart, 1,000 lines/, "hand", "cart"],
      [/^Shopping cart in Material UI, 100 lines/, "hand", "cart-mui"],
      [/^Shopping cart in Material UI, 100 lines/, "compiler", "cart-mui --transitions"],
      [/^Search box in Material UI, 100 rows, in startTransition/, "compiler", "search-mui --transitions"],
    ];
    for (const [screen, memo, question] of hasScript ? questions : questions.slice(-1)) {
      const entry = rows.find(([title]) => screen.test(title))[1 + MEMOS.indexOf(memo)];
      const { summary } = JSON.parse(
        (await cli(`advise --json --memo ${memo} --scenario ${question}`)).stdout,
      );
      const [, name, ms] = /^Use (.+?) for .*? takes ([\d.]+ ms)/.exec(summary);
      expect(entry.toLowerCase()).toContain(`${name}: ${ms}`.toLowerCase());
      if (memo === "compiler") expect(name).toMatch(/Context/);
    }
    expect(await bottomOf(page, DECISIONS)).toBeLessThanOrEqual(SCREEN);
    for (const name of ["theme", "counter.stream", "cart", "cart-mui", "search-mui", "hydration"])
      expect(await bottomOf(page, card(name))).toBeLessThanOrEqual(2.5 * SCREEN);
    expect(await storesIn(page, card("cart"))).toHaveLength(9);
    expect(await bottomOf(page, "body")).toBeLessThanOrEqual(4 * SCREEN);
    expect([await page.$eval(".picker", (picker) => picker.checkVisibility()), problems]).toEqual([
      hasScript,
      [],
    ]);
  },
);

async function copiedLink(page, name) {
  await page.evaluate("navigator.clipboard.writeText = async (text) => { window.copied = text }");
  await page.click(`${card(name)} ::-p-text(Copy as Markdown)`);
  const copied = await page.evaluate("copied");
  const again = await running.browser.newPage();
  await again.goto(/\(<(.*)>\)/.exec(copied)[1]);
  return { copied, again };
}

test("one control chooses the way to memoize, and a copied link keeps it and the tools' settings", async () => {
  const { page, problems } = await open({ hash: "#overview" });
  const byHand = await textOf(page, card("cart-mui"));
  await page.select('#overview [name="Figure"]', "renders");
  await page.click("#advisor > summary");
  await (await page.waitForSelector('#advisor [name="Kind of screen"]')).select("cart-mui");
  await page.click('#advisor [name="Uses transitions"]');
  for (const _ of ["fold", "unfold"]) await page.click("#advisor > summary");
  await page.select('.picker [name="Your app has"]', "compiler");
  const compiled = await textOf(page, card("cart-mui"));
  expect([byHand, compiled]).toEqual([
    expect.stringMatching(/without React Compiler.*4,814/s),
    expect.stringMatching(/^(?!.*4,814).*under React Compiler/s),
  ]);

  const { again } = await copiedLink(page, "cart-mui");
  expect(await textOf(again, card("cart-mui"))).toBe(compiled);
  await unfold(again, ["overview", "advisor"]);
  const { summary } = JSON.parse(
    (await cli("advise --json --scenario cart-mui --memo compiler --transitions")).stdout,
  );
  expect(await textOf(again, "#advisor .advice")).toBe(summary);
  expect([await again.$eval('#overview [name="Figure"]', ({ value }) => value), problems]).toEqual([
    "renders",
    [],
  ]);
});

test("the list of stores opens on the screen, ticking one keeps the anchor, and the advisor still has them all", async () => {
  const { page } = await open({ hash: "#advisor" });
  const advice = await textOf(page, "#advisor");
  await page.click(".picker summary");
  expect(await (await page.$("input[value=jotai]")).isIntersectingViewport()).toBe(true);
  await page.click("input[value=jotai]");
  expect([page.url().endsWith("#advisor"), page.url().includes("store=zustand")]).toEqual([true, true]);
  expect([await textOf(page, "#advisor"), advice.includes("--")]).toEqual([advice, false]);
});

test("a click on a bar opens the samples that it was drawn from", async () => {
  const { page } = await open();
  await page.click(`${card("theme")} [data-to="cell.theme.toggle.1000.zustand"]`);
  await page.waitForSelector("dialog[open]");
  const bar = Number.parseFloat((await rowsOf(page, card("theme"))).find(([name]) => name === "Zustand")[1]);
  const samples = (await textOf(page, "dialog details code")).split(/\s/).map(Number);
  expect(await textOf(page, "dialog h3")).toMatch(/^Samples of drawn time, new page/);
  expect(Math.abs(median(samples) / bar - 1)).toBeLessThan(0.25);
});

test("the page is under 2.5 MB and passes axe, and report.md is at most 30 kB", async () => {
  expect(statSync(inReference("report.html")).size).toBeLessThan(2.5e6);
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

  const { copied, again } = await copiedLink(page, "cart");
  const [id] = /(?<=Run )\w{12}/.exec(await textOf(page, "header"));
  for (const part of [finding, "1,000 lines of plain markup", "| Redux Toolkit | ", `run ${id} (React `])
    expect(copied).toContain(part);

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

test("every anchor of the last release's reference still leads to its subject, if this one has it", async () => {
  // This one has no size 30, and too few stores in two lists to chart them by family.
  const anchors = readFileSync(fixture("formats/report-anchors-559564a.txt"), "utf8")
    .trim()
    .split("\n")
    .filter((id) => !/\.30$|scaling\.(form-mui\.type|ticker-mui\.tick)\./.test(id));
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
