import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { addEntry, entryOf, readHistory } from "../../../harness/ci/history/entries.ts";
import { readmeFiles } from "../../../harness/ci/history/readme.ts";
import { buildTimeline } from "../../../harness/ci/history/timeline.ts";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { cli, scratch } from "../../support/harness.ts";
import { openFile, rowsOf, seriousViolations, textOf } from "../../support/pages.ts";
import { SAMPLE, sample } from "../../support/sample.ts";

const first = entryOf(sample());

function entryAt(day, edit = () => {}) {
  const entry = structuredClone(first);
  const committedAt = new Date(Date.UTC(2026, 0, day)).toISOString();
  Object.assign(entry, {
    id: `run${day}`,
    git: {
      commit: String(day).padEnd(40, "a"),
      parent: String(day - 1).padEnd(40, "a"),
      subject: `Day ${day}`,
      committedAt,
      dirty: false,
    },
  });
  edit(entry);
  return entry;
}

test("adding a run twice changes nothing", async () => {
  const dir = scratch();
  await cli(["history", "add", SAMPLE, "--dir", dir]);
  const contents = () => readdirSync(dir).map((name) => [name, readFileSync(path.join(dir, name), "utf8")]);
  const before = contents();
  expect(await cli(["history", "add", SAMPLE, "--dir", dir])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Already there"),
  });
  expect([before.length, contents()]).toEqual([1, before]);
});

test("a partial run, or one shard, is refused", () => {
  expect(() => entryOf({ ...sample(), partial: true })).toThrow("partial");
  expect(() =>
    entryOf(sample(({ settings }) => Object.assign(settings, { shard: { index: 1, count: 2 } }))),
  ).toThrow("one shard");
});

test("runs are in the order of their commits, whenever they were added", () => {
  const dir = scratch();
  for (const day of [10, 9, 11]) addEntry(dir, entryAt(day));
  expect(readHistory(dir).entries.map(({ id }) => id)).toEqual(["run9", "run10", "run11"]);
});

test("a change of package, browser, machine or scenario is marked at its run", () => {
  const changed = entryAt(2, ({ packages, environment, scenarios }) => {
    packages.zustand.zustand = "6.0.0";
    Object.assign(environment, { browser: "Chrome/200", cpu: "Other" });
    scenarios.cart = "other";
  });
  const { runs } = buildTimeline([entryAt(1), changed, changed]);
  expect(runs.map(({ changes }) => changes.map((change) => change.split(":")[0]))).toEqual([
    [],
    ["zustand", "browser", "machine", "the scenario cart changed"],
    [],
  ]);
});

test("a cell that starts to fail is a regression and a gap, not a zero", () => {
  const failing = entryAt(2, ({ cells }) => Object.assign(cells[0], { status: "error", figures: {} }));
  const { regressions, series } = buildTimeline([entryAt(1), failing, failing]);
  expect(regressions).toMatchObject([{ run: 1, metric: "status", to: "error" }]);
  expect(series[0].figures.renders[first.cells[0].store].slice(1)).toEqual([null, null]);
});

const zustandOf = ({ cells }) => cells.find(({ store }) => store === "zustand");

describe("a ratio of drawn times", () => {
  /** Each run has a ratio, within ±5% unless it is given with its interval, and is on one kind of runner. */
  const flagged = (ratios, cpus = "") =>
    buildTimeline(
      ratios.map((ratio, day) =>
        entryAt(day + 1, (entry) => {
          entry.environment.cpu = cpus[day] ?? "a";
          zustandOf(entry).figures["early-ratio"] = Array.isArray(ratio)
            ? ratio
            : [ratio, ratio / 1.05, ratio * 1.05];
        }),
      ),
    ).regressions.map(({ run, fixedAt }) => [run, fixedAt]);

  test("is flagged where a step lasts, or is plain at once, and so is the run that mends it", () => {
    expect(flagged([1, 1.05, 1.5, 1.45, 1.5, 1, 1.02])).toEqual([[2, 5]]);
    expect(flagged([1, 1, 9, 1, 1, 9])).toEqual([
      [2, 3],
      [5, undefined],
    ]);
  });

  test("is held against its fixed level, though the next run is slower again", () => {
    expect(flagged([1, 1, 1.4, 1.4, 1, 2.4, 1])).toEqual([
      [2, 4],
      [5, 6],
    ]);
  });

  test("is not flagged for one odd run, up or down, or for a wide interval", () => {
    expect(flagged([1, 1, 1.5, 1, 0.7, 1, 1, [3, 0.5, 18], [3, 0.5, 18]])).toEqual([]);
  });

  test("is held only against the same kind of runner, and a step is flagged once", () => {
    expect(flagged([1, 1, 1.4, 1.4, 1, 1.4], "aabbab")).toEqual([]);
    expect(flagged([1, 1.1, 3, 3.3, 3, 3.3], "ababab")).toEqual([[2, undefined]]);
  });
});

test("a regression long ago is listed and drawn, with its mending, though most runs are not drawn", () => {
  const timeline = buildTimeline(
    Array.from({ length: 1000 }, (_, day) =>
      entryAt(day + 1, (entry) =>
        Object.assign(zustandOf(entry).figures, day >= 333 && day < 341 && { renders: 50 }),
      ),
    ),
  );
  const files = readmeFiles(timeline, [], "history");
  expect(files["README.md"]).toMatch(
    /worse in 1 of the 1,000 runs[\s\S]*\| 334aaaa \| Day 334 \| .* \| renders [\d,]+ → 50 \| by 342aaaa \|/,
  );
  expect(files["README.md"]).toMatch(/The charts draw 2\d\d of 1,000 runs/);
  const [, chart] = /!\[Renders\]\((.*)\)/.exec(files["README.md"]);
  expect(files[chart]).toMatch(/334aaaa[\s\S]*regression[^>]*><circle/);
});

test("a long history with a damaged entry names it, and the rest opens and can be explored", async () => {
  const dir = scratch();
  const hostile = "</script><img src=x onerror=alert(1)>";
  for (let day = 1; day <= 300; day++) {
    const entry = entryAt(day, ({ git, environment }) => {
      git.subject = hostile;
      if (day >= 290) environment.browser = "Chrome/200";
    });
    writeFileSync(path.join(dir, `${day}.json`), JSON.stringify(entry));
  }
  writeFileSync(path.join(dir, "7.json"), "<<<<<<< HEAD");
  const { code, stderr } = await cli(["history", "chart", "--dir", dir]);
  expect(code).toBe(0);
  expect(stderr).toMatch(/7\.json: it is not JSON[\s\S]*Charted 299 runs/);

  const { browser, close } = await launchBrowser();
  try {
    const { page, problems } = await openFile(browser, path.join(dir, "index.html"));
    await page.click("summary");
    await page.waitForSelector("#update-ratio .band path");
    expect(await textOf(page, ".warning")).toContain("7.json");
    expect((await rowsOf(page, "#changes"))[1]).toEqual([
      "290aaaa",
      hostile,
      expect.stringContaining("→ Chrome/200"),
    ]);
    expect(await page.$$("#renders .change line")).toHaveLength(1);
    await page.select("select[name='Latest runs']", "all");
    await page.select("select[name=Store]", "zustand");
    await page.select("select[name=Comparison]", "cart update-quantity, size 1,000");
    expect(await page.$$("#update-ratio .band path")).toHaveLength(1);
    expect([problems, await seriousViolations(page)]).toEqual([[], []]);
  } finally {
    await close();
  }
});

test("a regression in a push of several commits is given their range, and a star is explained", () => {
  const worse = (entry) => {
    entry.cells.find(({ store }) => store === "zustand").figures.renders += 50;
  };
  const readme = (...entries) => readmeFiles(buildTimeline(entries), [], "history")["README.md"];
  expect(readme(entryAt(1), entryAt(4, worse))).toMatch(
    /\| 1aaaaaa\.\.4aaaaaa \| Day 4 \|.*any commit after a/s,
  );
  expect(readme(entryAt(3), entryAt(4, worse))).not.toMatch(/\.\.4a|In a range|uncommitted/);
  const edited = entryAt(3, (entry) => [worse(entry), Object.assign(entry.git, { dirty: true })]);
  expect(readme(entryAt(3), edited)).toMatch(/\| 3aaaaaa\\\* \|.*uncommitted edits/s);
});
