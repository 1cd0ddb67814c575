// Regressions that add no render.
import { createServer } from "node:http";
import { createElement as h, lazy, Suspense } from "react";
import { renderToPipeableStream } from "react-dom/server";
import sirv from "sirv";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { compareWithin } from "../../../harness/ci/gate/compare.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { journeyFinding, stepTables } from "../../../harness/journey/report/steps.ts";
import { kindOf } from "../../../harness/kinds.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { figureOf, fixture, scratch } from "../../support/harness.ts";

const file = fixture("apps/work-app.jsx");
const LEGACY = [
  'import { hydrateRoot } from "react-dom/client";',
  'import { hydrate } from "react-dom"; const hydrateRoot = (container, tree) => hydrate(tree, container);',
];
const addresses = {};
const servers = [];
const writes = [];

/** React's own streaming: the list comes later, with a script that puts it in place of the fallback. */
function stream(response) {
  const list = h("ul", null, ...Array.from({ length: 5 }, () => h("li")));
  const List = lazy(() => new Promise((done) => setTimeout(done, 800, { default: () => list })));
  const shell = h("main", null, h(Suspense, { fallback: h("i") }, h(List)), h("b"));
  response.writeHead(200, { "Content-Type": "text/html" });
  response.write('<!doctype html><div id="root"></div><script async type="module" src="/main.js"></script>');
  const { pipe } = renderToPipeableStream(h("div", { id: "served" }, shell), {
    onShellReady: () => pipe(response),
  });
}

beforeAll(async () => {
  for (const react of [17, 18, 19]) {
    const options = { file, react: react < 19 ? react : undefined, edit: react === 17 ? LEGACY : undefined };
    const files = sirv(await buildApp(scratch(), options), { dev: true });
    const server = createServer((request, response) => {
      if (request.method === "POST") writes.push(request.url);
      if (request.url.includes("kind=streaming")) stream(response);
      else files(request, response);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    servers.push(server);
    addresses[react] = `http://127.0.0.1:${server.address().port}/`;
  }
});
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

async function play(react, kind, order = ["", "&bad"]) {
  const { results } = await run({
    cwd: userProject({ "trip.js": 'export default { steps: { go: (page) => page.click("button") } };' }).cwd,
    journey: "trip.js",
    apps: ["base", "head"].map((id, place) => `${id}=${addresses[react]}?kind=${kind}${order[place]}`),
    countsOnly: true,
  });
  const { counts, passed } = compareWithin(kindOf(results).asPair(results));
  const failures = counts
    .filter(({ regression }) => regression)
    .map(({ metric, base, head, causes }) => `${metric} ${base} → ${head}, ${causes[0]}`);
  return { results, counts, passed, failures };
}

describe.each([18, 19])("on React %i", (react) => {
  test.each([
    ["transition", ["blocking-renders 0 → 42, Cell +40"]],
    ["tabs", ["fallbacks 0 → 1, Tabs +1"]],
    ["effects", ["effect-reruns 0 → 20, Listener +20"]],
    ["poll", ["background-renders 0 → 42, state Poll +42"]],
    ["mismatch", ["discarded-elements 0 → 7, Page +7"]],
    ["boundary", ["fallbacks 0 → 1, Shell +1", "discarded-elements 0 → 6, Shell +6"]],
  ])("the gate fails %s, and names where", async (kind, expected) => {
    expect((await play(react, kind)).failures).toEqual(expected);
  });

  test("deferring passes, though it adds renders and a commit", async () => {
    const { counts, passed } = await play(react, "deferred", ["&bad", ""]);
    const change = (wanted) =>
      counts.filter(({ metric }) => metric === wanted).map(({ base, head }) => [base, head]);
    expect([passed, change("renders"), change("blocking-renders")]).toEqual([
      true,
      [[101, 121]],
      [[101, 21]],
    ]);
  });
});

test("streaming's own swap of a fallback for its content discards nothing", async () => {
  const { results } = await play(19, "streaming", ["", ""]);
  const figure = (metric) => figureOf(results, { store: "base", operation: "load", metric }).value;
  expect([figure("discarded-elements"), figure("fallbacks"), figure("renders") > 2]).toEqual([0, 0, true]);
});

test.each([
  ["transition", []],
  ["effects", ["effect-reruns 0 → 20, Listener +20"]],
  ["mismatch", ["discarded-elements 0 → 6, Page +6"]],
])("React 17, where every render blocks, gates %s as it can", async (kind, expected) => {
  expect((await play(17, kind)).failures).toEqual(expected);
});

test("the answer names such a count, and a table has it only where it says something", async () => {
  const { results } = await play(19, "effects");
  const tables = summarize(results);
  expect(journeyFinding(results, tables).opening).toBe(
    'Against "base", the app "head" takes 20 effect reruns in place of 0 for "go".',
  );
  expect(stepTables(tables)[0].columns).toEqual([
    "step",
    "app",
    "renders",
    "effect-reruns",
    "idle-renders",
    "commits",
  ]);
});

test("a timer that is run before its time cannot write, and does not stop the run", async () => {
  const { passed } = await play(19, `poll&api=${addresses[18]}save`, ["", ""]);
  expect([passed, writes]).toEqual([true, []]);
});
