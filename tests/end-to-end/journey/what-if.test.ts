import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import sirv from "sirv";
import { beforeAll, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { savingsOf } from "../../../harness/journey/report/savings.ts";
import { whatIfFindings } from "../../../harness/journey/report/what-if.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, cli, figureOf, fixture, scratch, textIn } from "../../support/harness.ts";

const file = fixture("apps/what-if.jsx");
let built;

beforeAll(async () => {
  built = await buildApp(scratch(), { file });
});

function tryOn(apps, ids, options) {
  const steps = ids.map((id) => `${id}: (page) => page.click("#${id}")`);
  const { cwd } = userProject({ "trip.js": `export default { steps: { ${steps} } };` });
  return run({ cwd, journey: "trip.js", apps, whatIf: true, countsOnly: true, ...options });
}

describe("on React 17, 18 and 19, in an app with a random id and a clock", () => {
  let trip;
  beforeAll(async () => {
    const apps = [`r19=${built}`];
    for (const react of [17, 18]) apps.push(`r${react}=${await buildApp(scratch(), { file, react })}`);
    trip = await tryOn(apps, ["pick", "refresh", "zoom", "tone"]);
  });
  const entry = (store, operation) =>
    savingsOf(trip.results).find((each) => each.store === store && each.operation === operation);

  test.each(["r17", "r18", "r19"])(
    "%s keeps a reader that looks idle and is needed, and names the simplest fix",
    (app) => {
      // Picker, the two lines that change, Opener and Dialogs.
      expect(entry(app, "pick")).toMatchObject({
        status: "ok",
        before: 14,
        renders: 5,
        needed: ["Opener"],
        fix: "selectors",
      });
      expect(entry(app, "refresh")).toMatchObject({ before: 11, renders: 1, fix: "memoize" });
      expect(entry(app, "zoom")).toMatchObject({ before: 11, renders: 1, fix: "split" });
    },
  );

  test("where every reader needs the value there is no saving, and the ordinary counts are untouched", () => {
    expect(entry("r19", "tone").status).toBe("all-needed");
    expect(cellOf(trip.results, { store: "r19", operation: "pick" }).counts.rendersBy.Line).toBe(10);
  });

  test("what-if.csv has each, and no file has a value of the app's", () => {
    const csv = readFileSync(path.join(trip.folder, "what-if.csv"), "utf8");
    expect(csv).toMatch(/^scenario,operation,size,store,source,metric,value,low,high,status\n/);
    expect(csv).toContain("trip,pick,1,r19,Picked,renders,5,,,ok\n");
    expect(csv).toContain("trip,tone,1,r19,Tone,,,,,all-needed\n");
    expect(textIn(trip.folder)).not.toContain("secret-unit");
  });
});

test("a saving is timed in pairs, and leads the answer with its fix", { tags: "slow" }, async () => {
  const { results } = await tryOn([`app=${built}`], ["pick"], {
    countsOnly: false,
    maxTime: 15,
    cpuThrottle: 2,
  });
  const [{ ratio, rounds, plain }] = savingsOf(results);
  expect([rounds.length >= 3, plain.length, ratio.value < 0.8]).toEqual([true, rounds.length, true]);
  expect(figureOf(results, { operation: "pick", metric: "frame-ms" }).value).toBeLessThan(400);

  const withTimes = (trial, usual) => {
    const timed = (times) =>
      times.map((ms, index) => ({ index, warmUp: 0, slices: [[ms * 1000]], frames: [ms * 1000] }));
    const [finding] = whatIfFindings({
      ...results,
      whatIf: [{ ...results.whatIf[0], rounds: timed(trial), plain: timed(usual) }],
    });
    return `${finding.opening} ${finding.text}`;
  };
  expect(withTimes([20, 21, 22], [80, 82, 81])).toMatch(
    /^Worth changing: Picked\. .*9 of 14 renders and 60 ms .*a store with selectors/,
  );
  expect(withTimes([80, 81, 81], [80, 82, 81])).toMatch(
    /^None of the app's contexts is worth moving.*no measurable time/,
  );
  expect(withTimes([20, 90, 40], [80, 52, 81])).toMatch(
    /^No context was shown to be worth moving\. Not settled: Picked/,
  );
});

test("what time does not allow is listed, and a screen that is never the same says so", {
  tags: "slow",
}, async () => {
  const files = sirv(built, { dev: true });
  let visits = 0;
  const server = createServer((request, response) => {
    if (request.url.startsWith("/?")) response.setHeader("Set-Cookie", `visits=${visits++}`);
    files(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const shifting = `shifting=http://127.0.0.1:${server.address().port}/?shifting`;
  const { results } = await tryOn([`app=${built}`, shifting], ["refresh", "zoom"], { maxTime: 0.1 }).finally(
    () => server.close().closeAllConnections(),
  );
  expect(results.whatIf.map(({ status }) => status)).toEqual(["ok", "not-tried", "unsteady", "unsteady"]);
  expect(whatIfFindings(results).map(({ opening }) => opening)).toEqual(
    Array(2).fill(expect.stringContaining("Not settled")),
  );
});

test("a search for the needed readers that runs out of time gives no figure", async () => {
  const { results } = await tryOn([`app=${built}`], ["pick"], { maxTime: 0.1 });
  expect(results.whatIf.map(({ status, renders }) => [status, renders])).toEqual([["not-tried", undefined]]);
});

test("--what-if needs a journey", async () => {
  expect(await cli("run --what-if")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs --journey"),
  });
});
