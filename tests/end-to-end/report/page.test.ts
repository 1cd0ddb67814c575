import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { labelOfMetric, METRIC_NAMES } from "../../../harness/core/metrics.ts";
import { cli, fixture, scratch } from "../../support/harness.ts";
import { openFile, rowsOf, seriousViolations, textOf, unfold } from "../../support/pages.ts";
import { SAMPLE, sample } from "../../support/sample.ts";

const out = scratch();
const file = path.join(out, "report.html");
const read = (folder, name) => readFileSync(path.join(folder, name), "utf8");
const markdownIn = (folder) => read(folder, "report.md") + read(folder, "report-details.md");
let running;
let csv;

beforeAll(async () => {
  expect((await cli(["report", SAMPLE, fixture("formats/findings-v1.json"), "--out", out])).code).toBe(0);
  csv = parse(read(out, "results.csv"), { columns: true });
  running = await launchBrowser();
});
afterAll(() => running.close());

async function open(options) {
  const opened = await openFile(running.browser, file, options);
  await unfold(opened.page);
  return opened;
}
const LABELS = { floor: "Local state", "context-split": "Split Context", zustand: "Zustand" };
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
    expect(await page.$$eval("main > [id]", (sections) => sections.map(({ id }) => id))).toEqual(
      "answer failures overview advisor operations scaling memory bundle concurrent claims method environment limits cite".split(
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

test.each(["light", "dark"])("every shade of the overview has enough contrast in %s", async (scheme) => {
  const folder = scratch();
  await cli(["report", fixture("formats/default-run.json"), "--out", folder]);
  const { page } = await openFile(running.browser, path.join(folder, "report.html"), {
    scheme,
    hash: "#overview",
  });
  const shades = await page.$$eval('[class^="shade-"]', (all) => all.map((cell) => cell.classList[0]));
  expect([new Set(shades).size, await seriousViolations(page)]).toEqual([6, []]);
});

test("every figure in the tables is its row of results.csv: a count in full, and a time rounded", async () => {
  const { page } = await open();
  let checked = 0;
  for (const { scenario, operation, size, store, metric, value, low, high } of csv) {
    const [columns, ...rows] = await rowsOf(page, `[id="table.${scenario}.${operation}.${size}"]`);
    const column = metric ? columns.indexOf(labelOfMetric(metric)) : -1;
    if (column < 0) continue;
    const shown = rows.find(([name]) => name === (LABELS[store] ?? store))[column];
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

test("the overview shows the CSV's figures, and sorts and changes its baseline", async () => {
  const { page, problems } = await open();
  const figures = (store) =>
    page.$$eval(
      "#overview tbody tr",
      (rows, id) =>
        [...rows.find((row) => row.textContent.startsWith(id)).querySelectorAll("td a")].map(
          (link) => link.textContent,
        ),
      LABELS[store],
    );
  const fromCsv = (metric, size) =>
    csv
      .filter((row) => row.store === "zustand" && row.metric === metric && row.size === size)
      .map(({ value }) => Number(value));
  expect((await figures("zustand")).flatMap(numbersIn)).toEqual(
    fromCsv("update-ms", "1000").map((value) => near(value)),
  );
  await page.select("#overview select[name=Size]", "100");
  await page.select("#overview select[name=Figure]", "calls");
  expect((await figures("zustand")).flatMap(numbersIn)).toEqual(fromCsv("calls", "100"));

  expect(await storesShown(page)).toEqual(["Local state", "Zustand", "Split Context", "drops-update"]);
  await page.click("#overview thead th:nth-child(2) button");
  expect(await storesShown(page)).toEqual(["Split Context", "Zustand", "Local state", "drops-update"]);

  await page.select("#overview select[name=Baseline]", "zustand");
  expect(await figures("zustand")).toEqual(["1", "1"]);
  await page.click("::-p-text(Forms of Context)");
  expect([await storesShown(page), problems]).toEqual([["Split Context"], []]);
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
  const { page } = await openFile(running.browser, file, { hash: "#table.cart.add-line.100" });
  expect(await page.$eval('[id="table.cart.add-line.100"]', (table) => table.checkVisibility())).toBe(true);
  await unfold(page);
  const ids = await page.$$eval("[id]", (all) => all.map(({ id }) => id));
  const links = await page.$$eval("a", (all) => all.map(({ hash }) => hash.slice(1)));
  expect(new Set(ids).size).toBe(ids.length);
  expect(links.filter((id) => !ids.includes(id) && !id.startsWith("cell."))).toEqual([]);
});

test("no metric's id or private word is in the page, but for the table that explains the ids", async () => {
  const { page } = await open({ hash: "#cell.cart.update-quantity.100.zustand" });
  const words = await page.evaluate(() => {
    for (const part of document.querySelectorAll('script, pre, [id="table.figures"]')) part.remove();
    return document.body.textContent;
  });
  const ids = METRIC_NAMES.filter((name) => name.includes("-"));
  expect([...ids, "bystander", " leaves of", "INP"].filter((word) => words.includes(word))).toEqual([]);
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
  expect(await textOf(page, "#advisor .advice")).toBe(summary);
  await fill("Size", "90000");
  expect(await textOf(page, "#advisor .advice")).toBe(
    "No recommendation for 90,000 lines of plain markup: this run measured 100 to 1,000.",
  );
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
  const charts = [...markdownIn(out).matchAll(/\]\(charts\/(.+?)\)/g)].map(([, name]) => name);
  expect([...charts, "picture.svg"].sort()).toEqual(readdirSync(path.join(out, "charts")).sort());
  const again = scratch();
  await cli(["report", out, "--out", again]);
  expect((await cli(["report", again])).code).toBe(0);
  for (const name of ["report.md", "report-details.md", "report.html", "results.csv"])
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
    await unfold(page);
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
    const prose = markdownIn(folder).replace(/^(`{3,})[\s\S]*?^\1$/gm, "");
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
