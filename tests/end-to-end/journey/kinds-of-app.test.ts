// What ordinary apps do, and a journey must follow: tests/fixtures/apps/kinds.jsx has an app for each kind.
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import sirv from "sirv";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareRuns } from "../../../harness/ci/gate/compare.ts";
import { entryOf } from "../../../harness/ci/history/entries.ts";
import { buildTimeline } from "../../../harness/ci/history/timeline.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { journeyFinding } from "../../../harness/journey/report/steps.ts";
import { run } from "../../../harness/run.ts";
import { writeResults } from "../../../harness/write.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, figureOf, fixture, scratch } from "../../support/harness.ts";

const file = fixture("apps/kinds.jsx");
let server;
let address;
const dripping = { now: 0, most: 0 };

beforeAll(async () => {
  const files = sirv(await buildApp(scratch(), { file }), { single: true, dev: true });
  server = createServer((request, response) => {
    if (request.url !== "/drip") return files(request, response);
    response.writeHead(200, { "Content-Type": "application/json" }).write("[");
    dripping.most = Math.max(dripping.most, ++dripping.now);
    setTimeout(() => response.end("]", () => dripping.now--), 500);
  });
  new WebSocketServer({ server }).on("connection", (socket) =>
    socket.on("message", (data) => setTimeout(() => socket.send(String(data)), 400)),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  address = `http://127.0.0.1:${server.address().port}/`;
});
afterAll(() => server.close().closeAllConnections());

const GO = 'go: (page) => page.locator("pierce/#go").click()';

async function play(source, apps, options = {}, name = "trip.js") {
  const { cwd } = userProject({ [name]: source });
  const places = Object.entries(apps).map(
    ([id, place]) => `${id}=${path.isAbsolute(place) ? place : `${address}?kind=${place}`}`,
  );
  return (await run({ cwd, journey: name, apps: places, countsOnly: true, ...options })).results;
}

const journey = (steps, more = "") => `export default { ${more} steps: { ${steps} } };`;
const byKind = (...kinds) => Object.fromEntries(kinds.map((kind) => [kind, kind]));
const figure = (results, store, metric = "renders", operation = "go") =>
  figureOf(results, { store, operation, metric })?.value;
const findingOf = (results) => journeyFinding(results, summarize(results));

/** The gate's verdict on one app of a run against another, as if they were two commits. */
function gate(results, base, head) {
  const as = (id) => ({
    ...results,
    stores: results.stores.filter((store) => store.id === id).map((store) => ({ ...store, id: "app" })),
    cells: results.cells.filter(({ store }) => store === id).map((cell) => ({ ...cell, store: "app" })),
  });
  return compareRuns(as(base), as(head));
}

describe("one press", () => {
  const ANSWERED = ["worker", "acknowledging", "port", "socket", "unread", "dripping"];
  const PLANTED = ["worker", "shadow", "bailOut"];
  let results;
  const cell = (store, operation = "go") => cellOf(results, { store, operation });

  beforeAll(async () => {
    results = await play(journey(GO), {
      ...byKind(
        ...ANSWERED,
        "mute",
        "debounced",
        "shadow",
        "bailOut",
        "activity",
        "effects",
        "guarded",
        "mismatch",
      ),
      ...Object.fromEntries(PLANTED.map((kind) => [`${kind}-more`, `${kind}&more`])),
    });
  }, 400_000);

  test.each(ANSWERED)("ends when its work does, with an exact count: %s", (kind) => {
    const { counts, notes } = cell(kind);
    expect([counts.rendersBy, counts.ranges, notes]).toEqual([{ Asker: 1, Item: 4 }, undefined, undefined]);
  });

  test.each([
    ["mute", "a worker was sent a message, and did not answer"],
    ["debounced", "it set a timer for over a second later"],
  ])("is inexact, with the reason, where its end cannot be known: %s", (kind, reason) => {
    expect([cell(kind).counts.ranges.renders, cell(kind).notes]).toEqual([
      [0, 0],
      [expect.stringContaining(reason)],
    ]);
  });

  test("in a shadow root has its mutations, and waits for its transition", () => {
    expect(cell("shadow").counts).toMatchObject({ rendersBy: { Drawer: 2, Item: 4 }, domMutations: 5 });
  });

  test("counts the components that ran and bailed out, apart from its renders", () => {
    const both = (store) => [figure(results, store), figure(results, store, "component-calls")];
    expect([both("bailOut"), both("bailOut-more"), both("effects")]).toEqual([
      [1, 1],
      [1, 30],
      [6, 6],
    ]);
    expect(gate(results, "bailOut", "bailOut-more").counts).toMatchObject([
      { metric: "component-calls", causes: ["Option +29"] },
    ]);
  });

  test.each(PLANTED)("fails the gate with a regression planted in it: %s", (kind) => {
    expect([gate(results, kind, kind).passed, gate(results, kind, `${kind}-more`).passed]).toEqual([
      true,
      false,
    ]);
  });

  test("is not idle where an Activity or an effect changed the DOM", () => {
    expect(["activity", "effects"].map((store) => figure(results, store, "idle-renders"))).toEqual([0, 1]);
  });

  test("accepts a dialog, and goes on after a hydration mismatch with a warning", () => {
    expect(cell("guarded").counts.rendersBy).toEqual({ Guarded: 1, Item: 1 });
    expect(cell("mismatch", "load").notes).toEqual([expect.stringContaining("hydration (1)")]);
    expect(cell("mismatch").counts.rendersBy).toEqual({ Counter: 1 });
  });
});

test("a poll is in no step, and is named apart", async () => {
  const steps = Array.from({ length: 9 }, (_, place) => GO.replace("go", `go${place}`));
  const results = await play(journey(steps), byKind("poll", "chain"));
  for (const { operation, counts } of results.cells.filter((cell) => cell.operation !== "load"))
    expect([counts.rendersBy, counts.ranges], operation).toEqual([{ Counter: 1 }, undefined]);
  for (const app of ["poll", "chain"])
    expect(findingOf(results).text).toMatch(
      new RegExp(`Polls and timers in the app "${app}" .*the state of Feed .*with 7 renders`),
    );
});

test("a step that takes seconds, in delays or in work, is waited for and is no poll", {
  tags: "slow",
}, async () => {
  const results = await play(journey(GO), byKind("waterfall", "heavy"));
  for (const store of ["waterfall", "heavy"]) {
    const { counts, notes } = cellOf(results, { store, operation: "go" });
    expect([counts.rendersBy, counts.ranges, notes], store).toEqual([
      { Asker: 1, Item: 4 },
      undefined,
      undefined,
    ]);
  }
});

test("a step can wait for a poll, or for its own long timer", { tags: "slow" }, async () => {
  const waiting = (until) =>
    journey(`go: { run: (page) => page.click("#go"), until: ${JSON.stringify(until)} }`);
  const [polled, debounced] = [
    await play(waiting('ul[title="1"]'), byKind("poll")),
    await play(waiting("li"), byKind("debounced")),
  ];
  expect([figure(polled, "poll"), figure(debounced, "debounced")]).toEqual([8, 5]);
});

test("a leave guard does not stop a journey, and a journey's own answer to a dialog stands", async () => {
  const refuse =
    'no(page) { page.once("dialog", async (dialog) => { await 0; dialog.dismiss(); }); return page.click("#go"); }';
  const results = await play(
    journey(`${GO}, ${refuse}`, 'setUp: (page) => page.click("#go"),'),
    byKind("guarded"),
  );
  expect([figure(results, "guarded"), figure(results, "guarded", "renders", "no")]).toEqual([2, 0]);
});

test("a page's error fails its step, unless the journey allows it", async () => {
  const statusWith = async (allowed) =>
    (await play(journey(GO, `allowErrors: ${allowed},`), byKind("throwing"))).cells[1];
  expect(await statusWith('["Something else"]')).toMatchObject({ status: "error" });
  expect(await statusWith("[/tracker is/g]")).toMatchObject({
    status: "ok",
    notes: [expect.stringContaining("allows (1)")],
  });
});

test("a tab or a popup that the app opens is counted and timed", { tags: "slow" }, async () => {
  const grow =
    'async grow(page) { await (await page.browserContext().pages()).find((tab) => tab !== page).click("#grow"); }';
  const results = await play(
    journey(`${GO}, ${grow}`),
    { ...byKind("tab", "popup"), more: "tab&more" },
    { countsOnly: false, maxTime: 1 },
  );
  for (const store of ["tab", "popup"]) {
    const renders = (operation) => cellOf(results, { store, operation }).counts.rendersBy;
    expect([renders("go"), renders("grow")]).toEqual([
      { App: 1, Report: 1 },
      { Report: 1, Item: 4 },
    ]);
    expect(cellOf(results, { store, operation: "go" }).counts.ranges?.renders).toBeUndefined();
    expect(figure(results, store, "frame-ms", "grow")).toBeGreaterThan(15);
  }
  expect(gate(results, "tab", "more").passed).toBe(false);
  expect(findingOf(results).opening).toContain(
    'Against "tab", the app "more" takes 13 renders in place of 5 for "grow".',
  );
});

test("a step that loads a page has the time of both pages' work", async () => {
  const results = await play(journey(GO), byKind("link"), { countsOnly: false, maxTime: 1 });
  // Spinning is by the clock, and a busy machine gives a thread less of the processor than that.
  for (const { frames } of cellOf(results, { operation: "go" }).rounds)
    expect(frames[0]).toBeGreaterThan(45_000);
  expect(figure(results, "link", "frame-ms")).toBeLessThan(figure(results, "link", "frame-ms", "load") * 2);
});

test("finding an element is not timed, in a recording or in a journey's file", { tags: "slow" }, async () => {
  const click = (...selectors) => ({ type: "click", selectors, offsetX: 3, offsetY: 3 });
  const steps = [
    { type: "navigate", url: "http://localhost:1/?kind=long" },
    click("#go"),
    click("#go"),
    click("aria/Add to 2", "#go", 'xpath///*[@id="go"]', "pierce/#go", "text/Add to 2"),
    click("#stale", "text/Add to 3"),
  ];
  const timed = { countsOnly: false, maxTime: 1 };
  const recorded = await play(JSON.stringify({ title: "Long", steps }), byKind("long"), timed, "trip.json");
  const written = await play(
    journey(
      `first: (page) => page.click("#go"), go: (page) => page.click("#go"), named: (page) => page.locator("::-p-aria(Add to 2)").click()`,
    ),
    byKind("long"),
    timed,
  );
  const over = (results, step, plain) =>
    figure(results, "long", "update-ms", step) / figure(results, "long", "update-ms", plain);
  for (const ratio of [
    over(recorded, "3-click", "2-click"),
    over(recorded, "4-click", "2-click"),
    over(written, "named", "go"),
  ])
    expect(ratio).toBeLessThan(2.5);
});

test("load waits for a late first commit or an `until`, under any base path, and names a script that failed", {
  tags: "slow",
}, async () => {
  const withPage = async (edit, options) => {
    const folder = await buildApp(scratch(), options);
    const page = path.join(folder, "index.html");
    writeFileSync(page, edit(readFileSync(page, "utf8")));
    return folder;
  };
  const lateBy = (wait) => (html) =>
    html.replace(/ src="\/main.js">/, `>await ${wait}; await import("/main.js");`);
  const apps = {
    late: await withPage(
      lateBy('new Promise((done) => new Worker("data:,setTimeout(postMessage, 1600, 0)").onmessage = done)'),
    ),
    splash: await withPage(lateBy("new Promise((done) => setTimeout(done, 1500))")),
    based: await withPage((html) => html, { base: "/shop/v2/" }),
    broken: await withPage((html) => html.replace("/main.js", "/gone.js?key=secret")),
  };
  const results = await play(journey(""), apps, { timeout: 6 });
  expect(["late", "splash", "based"].map((store) => figure(results, store, "renders", "load"))).toEqual([
    18, 18, 18,
  ]);
  expect(cellOf(results, { store: "broken" }).failure.message).toMatch(
    /a script failed to load: \/gone\.js \(HTTP 404\)/,
  );

  const until = await play(journey("load: { until: \"ul[title='1']\" }"), byKind("poll"));
  expect(cellOf(until, { operation: "load" }).counts.rendersBy.Feed).toBe(2);
  await expect(play(journey("load() {}"), byKind("poll"))).rejects.toThrow("takes only { until, title }");
  await expect(play(journey('go: { until: "p" }'), byKind("poll"))).rejects.toThrow("needs `run`");
});

test("visits that write to a server take turns, and those that only read share no variables", {
  tags: "slow",
}, async () => {
  const save = (method) =>
    `save: (page) => page.evaluate(() => fetch("/drip", { method: "${method}" }).then((reply) => reply.text()))`;
  const mostAtOnce = async (method) => {
    dripping.most = 0;
    const source = `let kept; ${journey(`keep(page) { kept = page; }, ${save(method)}, go: () => kept.click("#go")`)}`;
    const { counts } = cellOf(await play(source, byKind("activity"), { allowWrites: true }), {
      operation: "go",
    });
    expect([counts.rendersBy, counts.ranges?.renders]).toEqual([{ Tabs: 1 }, undefined]);
    return dripping.most;
  };
  expect([await mostAtOnce("POST"), (await mostAtOnce("GET")) > 1]).toEqual([1, true]);
});

describe("stored journeys", () => {
  const stored = () => readResults(fixture("formats/journey-9ed6534"));

  test("one with negative times opens without them, and none is written again", () => {
    const results = readResults(fixture("formats/journey-negative-samples.json"));
    expect(results.cells.map(({ rounds, notes }) => [rounds.length, notes?.length])).toEqual([
      [3, undefined],
      [0, 1],
    ]);
    results.cells[0].rounds[0].frames = [-1];
    expect(() => writeResults({ write: () => expect.unreachable() }, results)).toThrow(
      "cells.0.rounds.0.frames.0",
    );
  });

  test("the change of method raises no alert, and a real regression still does", async () => {
    const steps = ["row1", "tone", "fold"].map((id) => `${id}: (page) => page.click("#${id}")`);
    const now = await play(journey(steps), { today: await buildApp(scratch()) });
    const { passed, counts } = compareRuns(stored(), now);
    expect([passed, counts]).toEqual([true, []]);

    now.cells[1].counts.rendersBy.Row += 30;
    expect(compareRuns(stored(), now).passed).toBe(false);
    now.stores[0].uses = ["worker"];
    expect(compareRuns(stored(), now)).toMatchObject({
      passed: true,
      notes: expect.arrayContaining([expect.stringContaining("(worker)")]),
    });
    const { regressions, runs } = buildTimeline([stored(), now].map(entryOf));
    expect([regressions, runs[1].changes]).toEqual([
      [],
      expect.arrayContaining([expect.stringContaining("method of journeys")]),
    ]);
  });

  test("a time that would differ alone is not called different among several steps", () => {
    const findingWith = (steps) => {
      const results = stored();
      results.cells = results.cells.slice(0, steps);
      results.stores.push({ ...results.stores[0], id: "other" });
      const timed = (cell, times) => ({
        ...cell,
        rounds: times.map((time, index) => ({ index, slices: [[time]] })),
      });
      results.cells = results.cells.flatMap((cell) => [
        timed(cell, [1000, 1000, 1000, 1000, 1000, 1000]),
        timed({ ...cell, store: "other" }, [1400, 1050, 1400, 1050, 1400, 1100]),
      ]);
      return findingOf(results).opening;
    };
    expect([findingWith(1), findingWith(4)]).toEqual([
      expect.stringMatching(/^No step's renders differ .* The app "other" takes 22% more time for "load"/),
      expect.stringContaining("No step's time differs surely."),
    ]);
  });
});
