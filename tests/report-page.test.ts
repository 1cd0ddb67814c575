import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchBrowser } from "../harness/browser/launch.ts";
import { cli, fixture, root, scratch } from "./support/harness.ts";
import { openFile, rowsOf, seriousViolations, textOf } from "./support/pages.ts";
import { SAMPLE, sample } from "./support/sample.ts";

const out = scratch();
const file = path.join(out, "report.html");
const read = (folder, name) => readFileSync(path.join(folder, name), "utf8");
let running;
let csv;

beforeAll(async () => {
  expect((await cli(["report", SAMPLE, fixture("formats/findings-v1.json"), "--out", out])).code).toBe(0);
  csv = parse(read(out, "results.csv"), { columns: true });
  running = await launchBrowser();
});
afterAll(() => running.close());

const open = (options) => openFile(running.browser, file, options);
const storesShown = (page) =>
  page.$$eval("#overview tbody th", (cells) => cells.map((cell) => cell.childNodes[1].textContent));
const numbersIn = (text) =>
  text
    .replaceAll(",", "")
    .match(/\d+(\.\d+)?/g)
    .map(Number);

test.each([
  { scheme: "light", width: 1440 },
  { scheme: "dark", width: 375 },
])(
  "the page opens offline in $scheme at $width px, with no error, no serious axe violation and no sideways scroll",
  async (options) => {
    const { page, problems } = await open(options);
    expect(await page.$$eval("main > section", (sections) => sections.map(({ id }) => id))).toEqual(
      "picture answer overview advisor failures operations scaling memory bundle concurrent claims method environment limits cite".split(
        " ",
      ),
    );
    await page.$$eval("details", (all) => {
      for (const details of all) details.open = true;
    });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(options.width);
    expect(await seriousViolations(page)).toEqual([]);
    await page.click("#overview tbody a");
    await page.waitForSelector("dialog[open]");
    expect([await seriousViolations(page), problems]).toEqual([[], []]);
  },
);

/** Two digits of the middle figure are always shown, so none is off by more than a twentieth of that. */
const near = (value, middle = value) =>
  expect.toSatisfy((shown) => Math.abs(shown - value) <= Math.max(value, middle) / 20);

test("at 1,440 by 900, the picture and its verdict need no scrolling", async () => {
  const folder = scratch();
  await cli(["report", fixture("formats/default-run.json"), "--out", folder]);
  expect(read(folder, "report.html").length).toBeLessThan(2e6);
  for (const [report, scheme] of [
    [folder, "light"],
    [folder, "dark"],
    [path.join(root, "reports/reference"), undefined],
  ]) {
    const { page, problems } = await openFile(running.browser, path.join(report, "report.html"), { scheme });
    const bottoms = await page.$$eval("#picture :is(.verdict, figure > div)", (all) =>
      all.map((part) => part.getBoundingClientRect().bottom),
    );
    expect([bottoms.length, Math.max(...bottoms) <= 900, problems]).toEqual([4, true, []]);
    if (!scheme) continue;
    // Every shade of the overview is here, so this holds each one's contrast.
    expect(
      new Set(await page.$$eval('[class^="shade-"]', (all) => all.map((cell) => cell.classList[0]))).size,
    ).toBe(6);
    expect(await seriousViolations(page)).toEqual([]);
  }
});

test("every figure in the tables is its row of results.csv: a count in full, and a time rounded", async () => {
  const { page } = await open();
  let checked = 0;
  for (const { scenario, operation, size, store, metric, value, low, high } of csv) {
    const [columns, ...rows] = await rowsOf(page, `[id="table.${scenario}.${operation}.${size}"]`);
    if (!columns.includes(metric)) continue;
    const shown = rows.find(([name]) => name === store)[columns.indexOf(metric)];
    const isRough = Number(high) > 2 * Number(low);
    expect(shown.startsWith("~")).toBe(isRough);
    const figures = (low === high || isRough ? [value] : [value, low, high]).map(Number);
    expect(numbersIn(shown)).toEqual(
      low === "" ? figures : figures.map((figure) => near(figure, Number(value))),
    );
    checked++;
  }
  expect(checked).toBeGreaterThan(90);
});

test("the overview shows the CSV's figures, and sorts, filters and changes its baseline", async () => {
  const { page, problems } = await open();
  const figures = (store) =>
    page.$$eval(
      "#overview tbody tr",
      (rows, id) =>
        [...rows.find((row) => row.textContent.startsWith(id)).querySelectorAll("td a")].map(
          (link) => link.textContent,
        ),
      store,
    );
  const fromCsv = (metric, size) =>
    csv
      .filter((row) => row.store === "zustand" && row.metric === metric && row.size === size)
      .map(({ value }) => Number(value));
  expect((await figures("zustand")).flatMap(numbersIn)).toEqual(
    fromCsv("update-ms", "1000").map((value) => near(value)),
  );
  await page.select("#overview select[name=Size]", "100");
  await page.select("#overview select[name=Metric]", "calls");
  expect((await figures("zustand")).flatMap(numbersIn)).toEqual(fromCsv("calls", "100"));

  await page.click("#overview thead th:nth-child(2) button");
  expect(await storesShown(page)).toEqual(["floor", "zustand", "context-split", "drops-update"]);
  await page.click("#overview thead th:nth-child(2) button");
  expect(await storesShown(page)).toEqual(["context-split", "zustand", "floor", "drops-update"]);

  await page.select("#overview select[name=Baseline]", "zustand");
  expect(await figures("zustand")).toEqual(["1", "1"]);
  await page.select("#overview select[name=Group]", "context");
  expect(await storesShown(page)).toEqual(["context-split"]);
  await page.select("#overview select[name=Group]", "all");
  await page.type("#overview input", "ZUS");
  expect([await storesShown(page), problems]).toEqual([["zustand"], []]);
});

test("a cell's link leads to its renders, samples, profile and source", async () => {
  const { page } = await open({ hash: "#cell.cart.update-quantity.100.context-split" });
  await page.waitForSelector("dialog[open]");
  const rows = await rowsOf(page, "dialog");
  expect(rows).toContainEqual(["Row", "100"]);
  expect(rows).toContainEqual(["react", expect.stringMatching(/%$/)]);
  expect((await page.$$("dialog .samples path")).length).toBeGreaterThanOrEqual(3);
  expect(await textOf(page, "dialog details[open] code")).toBe(
    sample().stores.find(({ id }) => id === "context-split").sources[0].text,
  );
  await page.keyboard.press("Escape");
  await page.waitForSelector("dialog", { hidden: true });
});

test("every link has a target, ids are unique, and a link to a folded table unfolds it", async () => {
  const { page } = await open({ hash: "#table.cart.add-line.100" });
  expect(await page.$eval('[id="table.cart.add-line.100"]', (table) => table.checkVisibility())).toBe(true);
  const ids = await page.$$eval("[id]", (all) => all.map(({ id }) => id));
  const links = await page.$$eval("a", (all) => all.map(({ hash }) => hash.slice(1)));
  expect(new Set(ids).size).toBe(ids.length);
  expect(links.filter((id) => !ids.includes(id) && !id.startsWith("cell."))).toEqual([]);
});

test("the advisor in the page answers as the command does", async () => {
  const { page } = await open();
  const fill = async (name, value) => {
    await page.click(`#advisor input[name="${name}"]`, { count: 3 });
    await page.keyboard.type(value);
  };
  await fill("Size", "400");
  await fill("Updates a second", "30");
  const { summary } = JSON.parse(
    (await cli(["advise", out, ..."--scenario cart --size 400 --rate 30 --json".split(" ")])).stdout,
  );
  expect(await textOf(page, "#advisor .verdict")).toBe(summary);
  await fill("Size", "90000");
  expect(await textOf(page, "#advisor .warning")).toContain("outside what was measured");
});

test("a citation is copied, with the run's id", async () => {
  const { page } = await open();
  await page.evaluate("navigator.clipboard.writeText = async (text) => { window.copied = text }");
  const [id] = /(?<=Run )\w{12}/.exec(await textOf(page, "header"));
  await page.click("::-p-text(Copy citation \\(BibTeX\\))");
  expect(await page.evaluate("copied")).toMatch(new RegExp(`^@misc\\{statebench-${id},`));
  expect(await textOf(page, "#cite")).toContain("statebench run --store floor,context-split,zustand");
});

test("the Markdown's charts exist, and rebuilding gives the same files", async () => {
  const charts = [...read(out, "report.md").matchAll(/\]\(charts\/(.+?)\)/g)].map(([, name]) => name);
  expect([...charts, "picture.svg"].sort()).toEqual(readdirSync(path.join(out, "charts")).sort());
  const again = scratch();
  await cli(["report", out, "--out", again]);
  expect((await cli(["report", again])).code).toBe(0);
  for (const name of ["report.md", "report.html", "results.csv"])
    expect(read(again, name)).toBe(read(out, name));
});

describe("hostile text", () => {
  const HOSTILE = '=1+1 | </script><img src=x onerror="alert(1)"> & [a](b) `c`\n# d';
  const folder = scratch();

  beforeAll(async () => {
    const results = sample(({ stores, cells, git, scenarios }) => {
      Object.assign(stores.at(-1), { id: HOSTILE, title: HOSTILE });
      for (const cell of cells.filter(({ store }) => store === "drops-update")) cell.store = HOSTILE;
      cells.find(({ failure }) => failure).failure.message = HOSTILE;
      git.subject = HOSTILE;
      scenarios[0].sizeMeans = HOSTILE;
    });
    writeFileSync(path.join(folder, "results.json"), JSON.stringify(results));
    expect((await cli(["report", folder])).code).toBe(0);
  });

  test("stays text in the page and its charts", async () => {
    const { page, problems } = await openFile(running.browser, path.join(folder, "report.html"));
    expect([await page.$("img"), problems]).toEqual([null, []]);
    for (const section of ["#overview", "#failures", "#bundle", "#environment"])
      expect(await textOf(page, section)).toContain(HOSTILE);
    for (const name of readdirSync(path.join(folder, "charts"))) {
      const found = await page.evaluate(
        (svg) =>
          new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror, img")
            ?.textContent,
        read(folder, `charts/${name}`),
      );
      expect(found).toBeUndefined();
    }
  });

  test("stays text in the Markdown", () => {
    const prose = read(folder, "report.md").replace(/^(`{3,})[\s\S]*?^\1$/gm, "");
    expect(prose).toContain(
      '| \\=1+1 \\| \\</script\\>\\<img src=x onerror="alert(1)"\\> \\& \\[a\\](b) \\`c\\` \\# d |',
    );
    expect(prose).not.toMatch(/[^\\]<(img|\/script)|^# d/m);
  });

  test("stays text in the CSV", () => {
    const stores = parse(read(folder, "results.csv"), { columns: true }).map(({ store }) => store);
    expect(new Set(stores)).toEqual(new Set(["floor", "context-split", "zustand", `'${HOSTILE}`]));
  });
});
