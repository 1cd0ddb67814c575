import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { entryOf, readHistory } from "../../../harness/history/entries.ts";
import { buildTimeline } from "../../../harness/history/timeline.ts";
import { loadConfig } from "../../../harness/plan/config-file.ts";
import { renderCsv } from "../../../harness/report/csv.ts";
import { runId } from "../../../harness/results/run-id.ts";
import { readResults } from "../../../harness/runs/read.ts";
import { fixture, scratch } from "../../support/harness.ts";
import { DEFAULT_RUN, SAMPLE, sample } from "../../support/sample.ts";

const text = readFileSync(SAMPLE, "utf8");
const pretty = JSON.stringify(JSON.parse(text), null, 2);

function stored(content) {
  const file = path.join(scratch(), "stored.json");
  writeFileSync(file, content);
  return file;
}

test("a stored file of each format opens whole", async () => {
  expect(readResults(SAMPLE)).toEqual(JSON.parse(text));
  expect(readResults(DEFAULT_RUN)).toEqual(JSON.parse(readFileSync(DEFAULT_RUN, "utf8")));
  const findings = fixture("formats/findings-v1.json");
  expect(readResults(findings)).toEqual(JSON.parse(readFileSync(findings, "utf8")));
  const entry = JSON.parse(readFileSync(fixture("formats/history-v1/entry.json"), "utf8"));
  expect(readHistory(fixture("formats/history-v1"))).toEqual({ entries: [entry], damaged: [] });
  expect(await loadConfig("config-v1.ts", fixture("formats"))).toMatchObject({
    stores: ["floor", "zustand@5", "./my-store.tsx"],
    thresholds: { calls: 5 },
  });
});

test.each(["method-4", "method-5", "journey-9ed6534"])(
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
  expect(results).toEqual(sample());
  expect(runId(results)).toBe(runId(sample()));
});

test("the id changes with any sample", () => {
  expect(runId(sample(({ cells }) => cells[0].rounds[0].slices[0][0]++))).not.toBe(runId(sample()));
});

test.each([
  ["truncated", text.slice(0, 5000), /truncated or damaged/],
  ["empty", "", /it is empty/],
  ["CSV", "scenario,operation\n", /not JSON/],
  ["foreign", '{"name":"x"}', /not a statebench-results file/],
  ["null", "null", /not a statebench-results file/],
  ["newer", text.replace('"version":1', '"version":2'), /version 2 is newer.*Upgrade/],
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
