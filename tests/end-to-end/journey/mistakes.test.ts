import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import sirv from "sirv";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareRuns } from "../../../harness/ci/gate/compare.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, cli, figureOf, fixture, scratch } from "../../support/harness.ts";

const file = fixture("apps/mistakes.jsx");
const STEPS = ["nested", "keyed", "paged", "louder", "zoom", "tool", "save", "lazy"];
const out = scratch();
let server;
let address;
let results;
let printed;

beforeAll(async () => {
  const files = sirv(await buildApp(scratch(), { file }), { single: true, dev: true });
  server = createServer((request, response) => {
    const isLocked =
      request.url.endsWith(".map") && server.isLocked && request.headers.cookie !== "user=member";
    return isLocked ? response.writeHead(403).end() : files(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  address = `http://127.0.0.1:${server.address().port}/`;
  const steps = STEPS.map((id) => `${id}: (page) => page.click("#${id}")`);
  const { cwd } = userProject({
    "trip.js": `export default { steps: { ${steps}, missed: (page) => page.click("time") } };`,
  });
  const flags = `run --journey trip.js --app mended=${address}?mended --app today=${address} --counts-only --out ${out}`;
  // As in Docker, where a browser's language would be one that the app's dates cannot be written in.
  printed = await cli(flags, { cwd, env: { LANG: "C.UTF-8", LC_ALL: "", LC_MESSAGES: "", LANGUAGE: "" } });
  expect(printed.code, printed.stderr).toBe(0);
  results = readResults(out);
});
afterAll(() => server.close().closeAllConnections());

const cell = (operation, store = "today") => cellOf(results, { store, operation });
const mountIn = (...key) => cell(...key).counts.causes.find(({ kind }) => kind === "mount");
const lineAt = ({ where }) => readFileSync(file, "utf8").split("\n")[where.split(":").at(-1) - 1];

test("a remount is named with its reason, and the next page of a list is none", () => {
  expect(
    ["nested", "keyed", "paged"]
      .map((step) => mountIn(step))
      .map(({ source, renders, remount }) => [source, renders, remount]),
  ).toEqual([
    ["Song", 3, "type"],
    ["Track", 3, "key"],
    ["Track", 3, undefined],
  ]);
  const mounts = (store) => figureOf(results, { store, operation: "nested", metric: "mounts" }).value;
  expect([mounts("today"), mounts("mended"), mountIn("keyed", "mended")]).toEqual([3, 0, undefined]);
  expect(printed.stdout.replace(/\s+/g, " ")).toMatch(
    /was mounting Song again .* define it outside the component that renders it/,
  );
});

test("a run of two apps gates, and fails on the mounts of a remount", async () => {
  const { code, stdout } = await cli(["compare", out, "--format", "json", "--threshold", "mounts=0"]);
  const changes = JSON.parse(stdout).counts.filter((change) => change.cell === "trip/nested/1/today");
  expect([code, changes.find(({ metric }) => metric === "mounts")]).toMatchObject([
    1,
    {
      regression: true,
      causes: ["Song +3"],
      startedBy: expect.arrayContaining([expect.stringContaining("Song mounted again with a new type")]),
    },
  ]);
});

test("mending it is no worsening, of any figure", () => {
  const as = (id) => ({
    ...results,
    stores: [{ ...results.stores[0], id: "app" }],
    cells: ["nested", "keyed"].map((step) => ({ ...cell(step, id), store: "app" })),
  });
  const { passed, counts } = compareRuns(as("today"), as("mended"));
  expect([passed, counts.filter(({ base, head }) => head > base)]).toEqual([true, []]);
});

test("each selector has its own line, and one that returns an equal object is called that", () => {
  const [title, volume] = cell("louder").counts.causes;
  expect([title, volume].map((cause) => [cause.renders, cause.changed, lineAt(cause).trim()])).toEqual([
    [2, [], expect.stringMatching(/^const label/)],
    [1, undefined, expect.stringMatching(/^const volume/)],
  ]);
  expect(cell("louder", "mended").counts.rendersBy).toEqual({ Volume: 1 });
});

test("a context that is new only because its provider read another is charged to that one", () => {
  const contextsIn = (step) =>
    cell(step).counts.causes.flatMap(({ kind, source, renders }) =>
      kind === "context" ? `${source} ${renders}` : [],
    );
  expect([contextsIn("zoom"), contextsIn("tool")]).toEqual([["Zoom 3"], ["Tools 2"]]);
});

test("IndexedDB is waited for, and its apps do not gate against a method that did not", () => {
  expect(cell("save").counts.rendersBy).toEqual({ Draft: 1, Track: 1 });
  const earlier = structuredClone({ ...results, method: { ...results.method, journeys: 2 } });
  cellOf(earlier, { store: "today", operation: "save" }).counts.rendersBy = {};
  expect(compareRuns(earlier, results, { renders: 0 })).toMatchObject({
    passed: true,
    notes: expect.arrayContaining([expect.stringContaining("(IndexedDB)")]),
  });
  expect(
    compareRuns({ ...earlier, method: { ...results.method, journeys: 3 } }, results, { renders: 0 }).passed,
  ).toBe(false);
});

test("calls that React threw away cannot fail a gate, even if every visit had as many", () => {
  const { value, low } = figureOf(results, { store: "today", operation: "lazy", metric: "component-calls" });
  expect([low, value > low]).toEqual([2, true]);
  expect(
    figureOf(results, { store: "today", operation: "paged", metric: "component-calls" }).low,
  ).toBeUndefined();
});

test("a step that changed nothing gets a note, and no other does", () => {
  const noted = results.cells.filter(({ notes }) => notes).map(({ operation, notes }) => [operation, notes]);
  expect(noted).toEqual(Array(2).fill(["missed", [expect.stringContaining("probably missed")]]));
});

test("a journey starts at its path and size, goes to a path, and gets source maps from behind a login", async () => {
  server.isLocked = true;
  const { cwd } = userProject({
    "trip.js": `export default {
      path: "/editor",
      viewport: { width: 500, height: 400 },
      setUp: (page) => page.evaluate("document.cookie = 'user=member'"),
      steps: { home: (page) => page.goto("/") },
    };`,
  });
  const { cells } = (await run({ cwd, journey: "trip.js", apps: [`app=${address}`], countsOnly: true }))
    .results;
  expect(cells.map(({ counts, notes }) => [counts.rendersBy.Track, notes])).toEqual([
    [7, undefined],
    [6, undefined],
  ]);
});
