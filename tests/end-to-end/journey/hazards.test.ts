// Nothing is lost under default settings, and no broken app passes the gate.
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import sirv from "sirv";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareWithin } from "../../../harness/ci/gate/compare.ts";
import { verdictReport } from "../../../harness/ci/gate/verdict-report.ts";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { renderTerminal } from "../../../harness/report/terminal.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, cli, figureOf, fixture, scratch, textIn } from "../../support/harness.ts";
import { openFile, textOf, unfold } from "../../support/pages.ts";

const file = fixture("apps/hazards.jsx");
const servers = [];
let writes;
let built;
let app;
let api;

async function serve(answer) {
  const server = createServer((request, response) => {
    if (!["GET", "HEAD", "OPTIONS"].includes(request.method)) writes.push(request.url.split("?")[0]);
    answer(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  servers.push(server);
  return `http://127.0.0.1:${server.address().port}/`;
}
const serveBuilt = (folder) => serve(sirv(folder, { single: true, dev: true }));

beforeAll(async () => {
  built = await buildApp(scratch(), { file });
  app = await serveBuilt(built);
  api = await serve((request, response) =>
    response.writeHead(request.url === "/gone" ? 404 : 200).end("Words"),
  );
});
beforeEach(() => {
  writes = [];
});
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

const at = (kind, address = app) => `${address}?kind=${kind}&api=${api}`;
const projectWith = (keys = "", steps = 'go: (page) => page.click("button")') =>
  userProject({ "trip.js": `export default { ${keys} steps: { ${steps} } };` });

const play = (apps, keys, options, steps) =>
  run({
    cwd: projectWith(keys, steps).cwd,
    journey: "trip.js",
    apps: Object.entries(apps).map((entry) => entry.join("=")),
    countsOnly: true,
    ...options,
  });

const kinds = (...names) => Object.fromEntries(names.map((kind) => [kind, at(kind)]));
const stepOf = (results, store, operation = "go") => cellOf(results, { store, operation });

describe("a step's write to somebody's server", () => {
  test("stops the run with exit 2 before it is sent, and a write of the load goes through", async () => {
    const { code, stderr } = await projectWith().statebench([
      "run",
      "--journey",
      "trip.js",
      "--app",
      `a=${at("logs-in")}`,
    ]);
    expect([code, writes]).toEqual([2, ["/login"]]);
    expect(stderr).toMatch(/step "go".*POST http:\S+\/orders\/7\. .*replayed.*allowWrites.*--allow-writes/);
    expect(stderr).not.toContain("hunter2");
  });

  test.each(["xhr", "form", "worker", "keepalive", "own"])("is not sent by %s either", async (kind) => {
    await expect(play(kinds(kind))).rejects.toThrow(/step "go".*(POST|DELETE)/);
    expect(writes).toEqual([]);
  });

  test("is sent if a pattern allows its address, and the summary counts them", async () => {
    await expect(play(kinds("fetch"), 'allowWrites: ["/graphql"],')).rejects.toThrow("was not sent");
    const { folder } = await play(kinds("fetch"), "allowWrites: [/orders/],");
    expect(writes).toHaveLength(3);
    expect(textIn(folder)).toContain("the journey made 3 writes");
  });

  test("is sent with --allow-writes, in timed visits too", async () => {
    const flags = [
      "run",
      "--journey",
      "trip.js",
      "--app",
      `a=${at("fetch")}`,
      "--allow-writes",
      "--max-time",
      "0.1",
    ];
    const { code, stdout } = await projectWith().statebench(flags);
    expect([code, writes.length]).toEqual([0, 6]);
    expect(stdout.replace(/\s+/g, " ")).toContain("made 6 writes");
  });

  test("needs no leave if statebench started the server, or the journey answers it itself", async () => {
    const own = await play({ a: built }, 'path: "/?kind=own",');
    const mock = `async setUp(page) {
      await page.setRequestInterception(true);
      page.on("request", (request) => (request.method() === "POST" ? request.respond({}) : request.continue()));
    },`;
    const mocked = await play(kinds("fetch", "reads"), mock);
    expect([own, mocked].map(({ results }) => results.stores[0].writes)).toEqual([3, undefined]);
    expect(writes).toEqual([]);
  });

  test("is dropped with a note if it is a beacon, while timing too", async () => {
    const { results } = await play(kinds("beacon"), "", { countsOnly: false, maxTime: 0.1 });
    expect([writes, stepOf(results, "beacon")]).toMatchObject([
      [],
      { status: "ok", notes: [expect.stringMatching(/beacon.*dropped/)], rounds: { length: 3 } },
    ]);
  });
});

test("the starter journey presses nothing", async () => {
  const project = userProject({});
  await project.statebench("init --journey");
  const { results } = await run({
    cwd: project.cwd,
    journey: "bench/my.journey.ts",
    apps: [`a=${at("fetch")}`],
    countsOnly: true,
    allowWrites: true,
  });
  expect([results.cells.map(({ operation }) => operation), writes]).toEqual([["load"], []]);
});

describe("an error that a boundary catches", () => {
  const apps = {};
  beforeAll(async () => {
    // As a framework does, which then keeps the error from the console.
    const quiet = await buildApp(scratch(), { file, rootOptions: "{ onCaughtError() {} }" });
    Object.assign(apps, { r19: at("crash"), handled: at("crash", await serveBuilt(quiet)) });
    apps.first = apps.handled.replace("crash", "stillborn");
    for (const react of [17, 18])
      apps[`r${react}`] = at("silenced", await serveBuilt(await buildApp(scratch(), { file, react })));
  });

  test("fails its step on every React, and names the boundary", async () => {
    const { results, notes, folder } = await play({ ...apps, redirect: at("redirect") });
    const failed = results.cells.filter(({ failure }) =>
      failure?.message.includes("the error boundary Fuse caught"),
    );
    expect(failed.map(({ store, operation }) => `${store} ${operation}`)).toEqual([
      "r19 go",
      "handled go",
      "first load",
      "r17 go",
      "r18 go",
    ]);
    expect(notes.filter((note) => note.includes("No such ledger"))).toHaveLength(5);
    expect([stepOf(results, "redirect").status, textIn(folder).includes("No such ledger")]).toEqual([
      "ok",
      false,
    ]);
  });

  test("is let through by allowErrors", async () => {
    const { first, ...later } = apps;
    const { results } = await play(later, "allowErrors: [/^No such/],");
    expect(results.cells.map(({ status }) => status)).toEqual(Array(8).fill("ok"));
  });
});

describe("the gate", () => {
  const out = scratch();
  let all;
  beforeAll(async () => {
    const sized = (entries) => `${at("works")}&entries=${entries}`;
    const apps = {
      ...kinds("works", "dead", "ripple", "idle", "spared", "order", "login", "hash", "crash"),
      again: at("order"),
      ...Object.fromEntries([25, 26, 200, 210, 211].map((entries) => [`n${entries}`, sized(entries)])),
    };
    all = (await play(apps, "", { out })).results;
  });

  const pair = (base, head) => ({
    ...all,
    stores: all.stores.flatMap((store) =>
      store.id === base ? { ...store, baseOf: head } : store.id === head ? store : [],
    ),
    cells: all.cells.filter(({ store }) => [base, head].includes(store)),
  });
  const judged = (base, head, excuses, thresholds) => compareWithin(pair(base, head), thresholds, excuses);

  test.each([
    ["works", "dead", "no longer changes the screen"],
    ["works", "ripple", "no longer changes any text"],
    ["order", "login", "ends at /login, and not at /orders/*"],
    ["works", "hash", "ends at /#/login, and not at /."],
  ])("has no verdict from %s to %s, unless that is accepted", (base, head, words) => {
    expect(judged(base, head, { allowMissing: true })).toMatchObject({
      passed: false,
      counts: [],
      missing: [{ cause: expect.stringContaining(words), cells: [`trip/go/1/${head}`] }],
    });
    expect(renderTerminal(verdictReport(judged(base, head)).lead)).toContain("pass --accept");
    const accepted = judged(base, head, { accept: true });
    expect([accepted.passed, renderTerminal(verdictReport(accepted).lead)]).toEqual([
      true,
      expect.stringContaining("Accepted with no verdict"),
    ]);
  });

  test("passes ids that differ in every visit, and a fix of a step that never changed the screen", () => {
    expect([judged("order", "again").passed, judged("idle", "spared").passed]).toEqual([true, true]);
    expect(stepOf(all, "spared").notes).toBeUndefined();
  });

  test("fails a rise only if it is over 5% and over 5, and lists a smaller one", () => {
    const passes = [
      ["works", "n25"],
      ["works", "n26"],
      ["n200", "n210"],
      ["n200", "n211"],
    ].map((ids) => judged(...ids).passed);
    expect(passes).toEqual([true, false, true, false]);
    expect(renderTerminal(verdictReport(judged("works", "n25")).lead)).toMatch(/do not gate.*22 → 27/s);
    expect(judged("works", "n25", {}, { renders: 0 }).passed).toBe(false);
  });

  test("with --accept, passes a rise and lists it, but never a crash", async () => {
    async function compared(head) {
      const saved = path.join(scratch(), "results.json");
      const two = pair("works", head);
      writeFileSync(
        saved,
        JSON.stringify({ ...two, stores: two.stores.map(({ baseOf, ...store }) => store) }),
      );
      return cli(["compare", saved, "--accept"]);
    }
    expect(await compared("n200")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/accepted +trip\/go\/1\/n200 +renders 22 → 202/),
    });
    expect(await compared("crash")).toMatchObject({
      code: 1,
      stdout: expect.not.stringContaining("--accept"),
    });
  });

  test("its report opens with the failed step, with no error, and its buttons work", async () => {
    expect(readResults(out).method.journeys).toBe(4);
    const { browser, close } = await launchBrowser();
    try {
      const { page, problems } = await openFile(browser, path.join(out, "report.html"));
      expect(await textOf(page, "#answer .verdict")).toMatch(/^In the app "crash": The step "go" failed/);
      await unfold(page);
      expect(await textOf(page, "#method")).toContain("Renders are read from React's own tree");
      await page.locator("#answer ::-p-text(Copy as Markdown)").click();
      await page.waitForSelector("#answer ::-p-text(Copied), #answer .refused");
      expect(problems).toEqual([]);
    } finally {
      await close();
    }
  });
});

test("a page that does not load is blamed, and not an element or Preact", async () => {
  const next = 'go: (page) => page.click("button"), next: (page) => page.click("button")';
  const { results } = await play({ gone: at("gone"), words: api }, "", { timeout: 2 }, next);
  expect(stepOf(results, "gone").failure.message).toContain("the page could not be loaded (HTTP 404)");
  for (const step of ["load", "go"])
    expect(stepOf(results, "words", step).failure.message).toContain("loaded no script");
});

test("pages have a mouse, and a screen no smaller than the viewport", async () => {
  const { results } = await play(kinds("works"), "viewport: { width: 2200, height: 1300 },");
  expect(figureOf(results, { operation: "go", metric: "renders" }).value).toBe(22);
});

test("a recording keeps a throttle that comes before its first navigation", async () => {
  const steps = [
    { type: "emulateNetworkConditions", download: 1e7, upload: 1e7, latency: 300 },
    { type: "navigate", url: at("works") },
    {
      type: "waitForExpression",
      expression: 'performance.getEntriesByType("navigation")[0].responseEnd > 290',
      timeout: 1000,
    },
  ];
  const { cwd } = userProject({ "trip.json": JSON.stringify({ title: "Slowly", steps }) });
  const { results } = await run({ cwd, journey: "trip.json", countsOnly: true });
  expect(results.cells.map(({ status }) => status)).toEqual(["ok", "ok"]);
});
