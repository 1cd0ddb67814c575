import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { entryOf, readHistory } from "../../../../harness/ci/history/entries.ts";
import { buildTimeline } from "../../../../harness/ci/history/timeline.ts";
import { loadConfig } from "../../../../harness/core/options/config-file.ts";
import { readResults } from "../../../../harness/core/results/read.ts";
import { runId } from "../../../../harness/core/results/run-id.ts";
import { renderCsv } from "../../../../harness/report/csv.ts";
import { fixture, scratch } from "../../../support/harness.ts";
import { DEFAULT_RUN, SAMPLE } from "../../../support/sample.ts";

const text = readFileSync(SAMPLE, "utf8");
const pretty = JSON.stringify(JSON.parse(text), null, 2);

function stored(content) {
  const file = path.join(scratch(), "stored.json");
  writeFileSync(file, content);
  return file;
}

test("a stored file of each format opens whole", async () => {
  for (const file of [SAMPLE, DEFAULT_RUN, fixture("formats/findings-v1.json")]) {
    // Some words have been made plainer since, and a claim's verdict follows from its evidence.
    const { version, scenarios, claims, ...kept } = JSON.parse(readFileSync(file, "utf8"));
    expect(readResults(file)).toMatchObject({
      ...kept,
      version: 2,
      kind: "scenarios",
      scenarios: { length: scenarios.length },
    });
    expect(readResults(file).claims?.map(({ evidence }) => evidence)).toEqual(
      claims?.map(({ evidence }) => evidence),
    );
  }
  const entry = JSON.parse(readFileSync(fixture("formats/history-v1/entry.json"), "utf8"));
  expect(readHistory(fixture("formats/history-v1"))).toMatchObject({ entries: [entry], damaged: [] });
  expect(await loadConfig("config-v1.ts", fixture("formats"))).toMatchObject({
    stores: ["floor", "zustand@5", "./my-store.tsx"],
    thresholds: { calls: 5 },
  });
});

test.each(["method-4", "method-5", "method-7", "journey-9ed6534", "journey-method-4", "work-list-run"])(
  "the stored run %s gives the figures that it was written with",
  (name) => {
    const folder = fixture("formats", name);
    expect(renderCsv(readResults(folder))).toBe(readFileSync(path.join(folder, "results.csv"), "utf8"));
  },
);

test("a history marks a change in the method of timing", () => {
  const earlier = readResults(fixture("formats/method-4"));
  const entries = [
    earlier,
    earlier,
    { ...earlier, method: { ...earlier.method, statistics: 5 } },
    readResults(DEFAULT_RUN),
  ].map(entryOf);
  expect(buildTimeline(entries).runs.map(({ changes }) => changes)).toEqual([
    [],
    [],
    ["method of timing, which moves times: 4 or earlier → 5"],
    expect.arrayContaining(["method of timing, which moves times: 5 → 6"]),
  ]);
});

test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["CRLF", pretty.replaceAll("\n", "\r\n")],
])("results open with %s, and keep their id", (_, content) => {
  const results = readResults(stored(content));
  expect(results).toEqual(readResults(SAMPLE));
  expect(runId(results)).toBe(runId(readResults(SAMPLE)));
});

test("the id changes with any sample", () => {
  const edited = stored(text.replace(/"slices":\[\[/, "$&1"));
  expect(runId(readResults(edited))).not.toBe(runId(readResults(SAMPLE)));
});

test("an earlier release's run keeps the id that it was cited by", () => {
  expect(
    [SAMPLE, fixture("formats/journey-negative-samples.json")].map((file) => runId(readResults(file))),
  ).toEqual(["ac3b19678cea", "012586e1a252"]);
});

test.each([
  ["truncated", text.slice(0, 5000), /truncated or damaged/],
  ["empty", "", /it is empty/],
  ["CSV", "scenario,operation\n", /not JSON/],
  ["foreign", '{"name":"x"}', /not a statebench-results file/],
  ["null", "null", /not a statebench-results file/],
  ["newer", text.replace('"version":1', '"version":3'), /version 3 is newer.*Upgrade/],
  ["in a code page", Buffer.from('{"format":"caf\xe9"}', "latin1"), /not whole UTF-8/],
  ["damaged", text.replace('"status":"ok"', '"status":"fine"'), /damaged at cells\.0\.status/],
  ["inconsistent", text.replace('"store":"zustand"', '"store":"other"'), /the store other is not listed/],
])("a file that is %s is named, with the cause", (_, content, cause) => {
  const file = stored(content);
  expect(() => readResults(file)).toThrow(file);
  expect(() => readResults(file)).toThrow(cause);
});

test("a file above the limit is refused unread", () => {
  const file = stored("{");
  truncateSync(file, 201e6);
  expect(() => readResults(file)).toThrow("above the limit of 200 MB");
});

test("a folder with no results says so", () => {
  expect(() => readResults(scratch())).toThrow(/results\.json: it does not exist/);
});
