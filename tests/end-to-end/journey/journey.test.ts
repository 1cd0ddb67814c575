import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import sirv from "sirv";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareRuns } from "../../../harness/ci/gate/compare.ts";
import { entryOf } from "../../../harness/ci/history/entries.ts";
import { buildTimeline } from "../../../harness/ci/history/timeline.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { resume, run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, figureOf, scratch, startCli, textIn } from "../../support/harness.ts";

const PASSWORD = "hunter2-Zq8";
const built = {};
const servers = [];
let served;

/** The built app on a server of the test's own, whose /slow takes its time. */
async function serve(folder) {
  const files = sirv(folder, { single: true, dev: true });
  const server = createServer((request, response) =>
    request.url === "/slow" ? setTimeout(() => response.end("ok"), 600) : files(request, response),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  servers.push(server);
  return `http://127.0.0.1:${server.address().port}/`;
}

async function freeAddress() {
  const address = await serve(scratch());
  await new Promise((resolve) => servers.pop().close(resolve));
  return address;
}

beforeAll(async () => {
  const builds = {
    r19: {},
    r18: { react: 18, sourcemap: "hidden" },
    r17: { react: 17 },
    bare: { sourcemap: false },
  };
  for (const [id, options] of Object.entries(builds)) built[id] = await buildApp(scratch(), options);
  served = await serve(built.r19);
});
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

const journeyOf = (steps, more = "") =>
  `import { defineJourney } from "statebench"; export default defineJourney({ ${more} steps: { ${steps} } });`;
const clicks = (...ids) => ids.map((id) => `${id}: (page) => page.click("#${id}")`).join();

function travel(source, apps, options = {}, name = "trip.journey.ts") {
  const { cwd } = userProject({ [name]: source });
  return run({
    cwd,
    journey: name,
    apps: Object.entries(apps).map((app) => app.join("=")),
    countsOnly: true,
    ...options,
  });
}

const causesOf = ({ counts }) =>
  counts.causes.map(({ kind, source, renders, idle }) => `${kind} ${source} ${renders}/${idle}`).sort();

describe("counts and causes", () => {
  // By step: renders by component, and each cause with its renders / idle renders.
  const EXPECTED = {
    load: [
      {
        App: 1,
        Search: 1,
        ToneProvider: 1,
        Banner: 1,
        Stock: 1,
        Folder: 1,
        Selector: 1,
        Table: 1,
        Row: 5,
        Label: 5,
      },
      ["mount App 18/0"],
    ],
    // Every row reads the context and renders its label. One row's class changes.
    row1: [{ Selector: 1, Row: 5, Label: 5 }, ["context Selection 10/9", "state Selector 1/0"]],
    // The table is memoized, and so is the context's value.
    refresh: [
      { App: 1, Search: 1, ToneProvider: 1, Banner: 1, Stock: 1, Folder: 1, Selector: 1 },
      ["state App 7/7"],
    ],
    // This context has no display name, and only a class reads it, so it goes by its provider's.
    tone: [{ ToneProvider: 1, Banner: 1 }, ["context ToneProvider 1/0", "state ToneProvider 1/0"]],
    banner: [{ Banner: 1 }, ["state Banner 1/0"]],
    fetch: [{ Stock: 1 }, ["store Stock 1/0"]],
    fold: [{ Folder: 1, Details: 1 }, ["mount Details 1/0", "state Folder 1/0"]],
    close: [{ Folder: 1 }, ["state Folder 1/0"]],
  };
  EXPECTED.leave = EXPECTED.load;
  let trip;

  beforeAll(async () => {
    const apps = {};
    for (const [id, folder] of Object.entries(built)) apps[id] = await serve(folder);
    const steps = `${clicks("row1", "refresh", "tone", "banner", "fetch", "fold")}, close: (page) => page.click("#fold"), ${clicks("leave")}`;
    trip = await travel(journeyOf(steps), apps);
  });

  test.each(["r17", "r18", "r19"])("on %s, minified, are those that the source implies", (store) => {
    for (const [operation, expected] of Object.entries(EXPECTED)) {
      const cell = cellOf(trip.results, { store, operation });
      expect([cell.counts?.rendersBy ?? cell.failure, causesOf(cell)], operation).toEqual(expected);
    }
    expect(figureOf(trip.results, { store, operation: "row1", metric: "dom-mutations" }).value).toBe(1);
    expect(trip.results.stores.find(({ id }) => id === store).packages.react).toMatch(
      new RegExp(`^${store.slice(1)}\\.`),
    );
  });

  test("without source maps have the same figures, and a note about the names", () => {
    const figures = (store) =>
      trip.results.cells
        .filter((cell) => cell.store === store)
        .map((cell) => causesOf(cell).map((cause) => cause.replace(/ \S+ /, " ")));
    expect(figures("bare")).toEqual(figures("r19"));
    expect(cellOf(trip.results, { store: "bare" }).notes).toEqual([expect.stringContaining("source map")]);
    expect(cellOf(trip.results, { store: "r19" }).notes).toBeUndefined();
  });

  test("lead the report, and fill causes.csv", () => {
    const read = (name) => readFileSync(path.join(trip.folder, name), "utf8");
    expect(read("report.md")).toContain(
      'The step "row1" in the app "r19" took 11 renders. The largest cause, with 10 of them, was a new value of the context Selection (',
    );
    expect(read("causes.csv")).toMatch(
      /^scenario,operation,size,store,kind,source,renders,idle-renders,where\n[\s\S]*\ntrip,row1,1,r19,context,Selection,10,9,\S*app\.jsx:\d+\n/,
    );
  });

  test("that vary gate only outside their range, in compare and in the history", () => {
    const ranging = (low, high) => {
      const results = structuredClone(trip.results);
      Object.assign(cellOf(results, { store: "r19", operation: "banner" }).counts, {
        rendersBy: { Banner: high },
        ranges: { renders: [low, high] },
      });
      return results;
    };
    const alerts = (...runs) => [
      !compareRuns(...runs).passed,
      buildTimeline(runs.map(entryOf)).regressions.length > 0,
    ];
    expect(alerts(ranging(1, 30), ranging(30, 50))).toEqual([false, false]);
    expect(alerts(ranging(1, 30), ranging(40, 50))).toEqual([true, true]);
    expect(figureOf(ranging(1, 3), { store: "r19", operation: "banner", metric: "renders" })).toMatchObject({
      low: 1,
      high: 3,
    });
  });
});

test("several roots and frames add up, and what cannot be read gets a status and never a zero", {
  tags: "slow",
}, async () => {
  const main = readFileSync(path.join(built.r19, "main.js"), "utf8");
  const page = (html) =>
    userProject({
      "index.html": `<!doctype html>${html}`,
      "main.js": main,
      "frame.html": readFileSync(path.join(built.r19, "index.html")),
    }).cwd;
  const future = '<script>__REACT_DEVTOOLS_GLOBAL_HOOK__.inject({ version: "20.0.0" })</script>';
  const { results } = await run({
    cwd: scratch(),
    countsOnly: true,
    apps: [
      `framed=${page('<div id="root"></div><script type="module" src="/main.js"></script><iframe src="/frame.html"></iframe>')}`,
      `none=${page("<p>Hello</p>")}`,
      `future=${page(future)}`,
      `old=${await buildApp(scratch(), { react: 16 })}`,
      `development=${await buildApp(scratch(), { isDevelopment: true })}`,
    ],
  });
  const cell = (store) => cellOf(results, { store });
  expect(figureOf(results, { store: "framed", metric: "renders" }).value).toBe(36);
  for (const [store, reason] of [
    ["none", "No React"],
    ["future", "React 20.0.0"],
    ["old", "React 16"],
  ])
    expect(cell(store)).toMatchObject({
      status: "unmeasurable",
      failure: { message: expect.stringContaining(reason) },
    });
  expect(cell("development")).toMatchObject({
    status: "ok",
    notes: [expect.stringContaining("development build")],
  });
});

test("work is timed and the wait for the network is not, and an interrupted run resumes", {
  tags: "slow",
}, async () => {
  const { cwd } = userProject({ "trip.ts": journeyOf(clicks("banner", "fetch")) });
  const apps = [`usual=${served}`, `slow=${served}?wait=120`];
  const stop = new AbortController();
  const onProgress = ({ label }) => label.includes("round 2") && stop.abort();
  const { results: partial, folder } = await run({
    cwd,
    journey: "trip.ts",
    apps,
    maxTime: 1,
    signal: stop.signal,
    onProgress,
  });
  expect(partial.partial).toBe(true);
  await expect(resume(folder, {}, cwd)).rejects.toThrow("Give the same --app flags");
  const { results } = await resume(folder, { apps }, cwd);
  const ms = (store, operation) => figureOf(results, { store, operation, metric: "update-ms" }).value;
  expect([results.partial, results.cells[0].rounds.length]).toEqual([false, 3]);
  expect(
    figureOf(results, { store: "slow", operation: "banner", metric: "update-ratio" }).value,
  ).toBeGreaterThan(1.5);
  expect(ms("usual", "fetch")).toBeLessThan(300);
  // A step is charged its own layout, and not that of the load before it.
  const [{ update, frames }] = cellOf(results, { store: "usual", operation: "banner" }).rounds;
  expect(update).toBeGreaterThan(frames[0] / 2);
});

test("an app that is never quiet gets a result that says so, and `until` ends a step", {
  tags: "slow",
}, async () => {
  const steps =
    'tick: { run: (page) => page.click("#tick"), until: "#stock1" }, banner: (page) => page.click("#banner")';
  const { results } = await travel(journeyOf(steps), { app: built.r19 }, { timeout: 2.5 });
  expect(cellOf(results, { operation: "tick" })).toMatchObject({ status: "ok", isNeverIdle: undefined });
  expect(cellOf(results, { operation: "banner" })).toMatchObject({
    counts: { rendersBy: { Banner: 1 }, ranges: { renders: expect.any(Array) } },
    notes: [expect.stringContaining("never quiet")],
  });
});

describe("secrets and failures", () => {
  test("a password from setUp or an address is in no file, even when the page throws it", async () => {
    const type = `(page) => page.type("#search", "${PASSWORD}")`;
    const address = `${served.replace("//", `//user:${PASSWORD}@`)}?token=${PASSWORD}`;
    const { results, folder, notes } = await travel(
      journeyOf(`type: ${type}, ${clicks("crash", "banner")}`, `setUp: ${type},`),
      { app: address },
    );
    expect(results.cells.map(({ status }) => status)).toEqual(["ok", "ok", "error", "error"]);
    expect(results.cells[2].failure.message).toContain('"crash" failed: the page threw an error');
    expect(notes).toEqual([expect.stringContaining("No user with the password")]);
    expect(textIn(folder)).not.toContain(PASSWORD);
  });

  test("a recording plays on another origin, and what it typed is in no file", async () => {
    const steps = [
      {
        type: "setViewport",
        width: 900,
        height: 600,
        deviceScaleFactor: 1,
        isMobile: false,
        hasTouch: false,
        isLandscape: false,
      },
      { type: "navigate", url: `http://localhost:1/orders?rows=3&token=${PASSWORD}` },
      { type: "click", selectors: [["#row1"]], offsetX: 2, offsetY: 2 },
      { type: "change", selectors: [["#search"]], value: PASSWORD },
      { type: "keyDown", key: "Enter" },
      { type: "keyUp", key: "Enter" },
    ];
    const recording = JSON.stringify({ title: "<b>Orders</b>", steps });
    const { results, folder } = await travel(`\uFEFF${recording}`, { app: built.r19 }, {}, "orders.json");
    expect(results.cells.map(({ operation, status }) => `${operation} ${status}`)).toEqual([
      "load ok",
      "1-click ok",
      "2-change ok",
      "3-keyDown ok",
    ]);
    expect(results.cells[1].counts.rendersBy.Row).toBe(3);
    expect(textIn(folder)).not.toContain(PASSWORD);
    expect(readFileSync(path.join(folder, "report.html"), "utf8")).not.toContain("<b>Orders");
  });

  test("a missing selector names its step and saves a screenshot, and finished steps are kept", async () => {
    const { cwd, statebench } = userProject({ "trip.ts": journeyOf(clicks("banner", "nothing")) });
    const { code, stdout, stderr } = await statebench(
      `run --journey trip.ts --app app=${built.r19} --counts-only --out run`,
    );
    expect([code, stdout, stderr]).toEqual([
      1,
      expect.stringContaining('The step "nothing" failed'),
      expect.stringContaining("#nothing"),
    ]);
    expect(existsSync(path.join(cwd, "run/failures/app.nothing.png"))).toBe(true);
    expect(cellOf(readResults(path.join(cwd, "run")), { operation: "banner" }).counts.rendersBy).toEqual({
      Banner: 1,
    });
  });

  const withApp = (app, steps = "") => travel(journeyOf(steps, `apps: { app: ${JSON.stringify(app)} },`), {});
  const serving = (address) =>
    `node -e 'require("http").createServer((q, r) => q.url == "/slow" ? process.exit(3) : r.setHeader("content-type", q.url == "/" ? "text/html" : "text/javascript").end(require("fs").readFileSync("${built.r19}" + (q.url == "/main.js" ? q.url : "/index.html")))).listen(${new URL(address).port}, "127.0.0.1")'`;

  test("a failed build, a port in use, a server that dies and a wrong file are each named", async () => {
    await expect(withApp({ dir: ".", build: "echo Out of cheese && exit 3" })).rejects.toThrow(
      /exited with 3:\nOut of cheese/,
    );
    await expect(withApp({ url: served, serve: "exit 0" })).rejects.toThrow("is in use");
    const url = await freeAddress();
    await expect(withApp({ url, serve: serving(url) }, clicks("fetch", "banner"))).rejects.toThrow(
      "The server of app stopped",
    );
    await expect(withApp({ folder: "dist" })).rejects.toThrow("apps.app: expected { dir, build? }");
  });

  test("a server does not outlive a harness that is killed outright", async () => {
    const url = await freeAddress();
    const { cwd } = userProject({
      "trip.ts": journeyOf("", `apps: { app: ${JSON.stringify({ url, serve: serving(url) })} },`),
    });
    const { child, printed } = startCli(["run", "--journey", "trip.ts"], { cwd });
    await printed(/Timing/);
    const isUp = () =>
      fetch(url).then(
        () => true,
        () => false,
      );
    expect(await isUp()).toBe(true);
    child.kill("SIGKILL");
    await expect.poll(isUp, { timeout: 10_000 }).toBe(false);
  });
});

test("--against builds both commits, and names the cause when a memo or a useMemo is lost", {
  tags: "slow",
}, async () => {
  const variants = {
    "no-memo": await buildApp(scratch(), { edit: ["Table = memo(", "Table =     ("] }),
    "no-use-memo": await buildApp(scratch(), { edit: ["[selected]);", "undefined);"] }),
  };
  // The build stands for a bundler: it copies the variant that the commit names.
  const app = userProject({
    ".gitignore": "dist\nreports",
    "package.json": JSON.stringify({ scripts: { build: "rm -rf dist && cp -r $(cat source) dist" } }),
    source: built.r19,
    "trip.ts": journeyOf(clicks("refresh"), 'apps: { app: { dir: "dist" } },'),
  });
  await app.commit();
  const check = async (source) => {
    app.write({ source });
    const { code, stdout } = await app.statebench(
      "run --journey trip.ts --counts-only --against HEAD --threshold renders=0 --out reports/check",
    );
    const { stdout: comment } = await app.statebench("compare reports/check --format markdown");
    return { code, stdout, comment };
  };
  expect(await check(built.r19)).toMatchObject({
    code: 0,
    comment: expect.stringContaining("no regression in 2 cells"),
  });
  expect(await check(variants["no-memo"])).toMatchObject({
    code: 1,
    comment: expect.stringMatching(/trip\/refresh\/1\/app .* 7 → 8 .*Table \+1; started by state App \+1/),
  });
  expect(await check(variants["no-use-memo"])).toMatchObject({
    code: 1,
    comment: expect.stringMatching(
      /Label \+5, Row \+5; started by context Selection \+10 \(\S*app\.jsx:\d+\)/,
    ),
  });
});

test("a step that no longer goes quiet never passes a gate, even with --allow-missing", async () => {
  const { results } = await travel(journeyOf(clicks("refresh")), { app: built.r19 }, { countsOnly: true });
  const neverIdle = structuredClone(results);
  neverIdle.cells[1].isNeverIdle = true;
  expect(compareRuns(results, neverIdle, {}, { allowMissing: true })).toMatchObject({
    passed: false,
    missing: [{ cells: ["trip/refresh/1/app"], cause: expect.stringContaining("no longer goes quiet") }],
  });
  expect(compareRuns(neverIdle, neverIdle).passed).toBe(true);
});
