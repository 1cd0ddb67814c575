// Telling the files that statebench wrote from a user's own, so that only the former are ever replaced.
import { lstatSync, readFileSync } from "node:fs";
import path from "node:path";
import { decode } from "../support/text.ts";
import { FORMAT } from "./schema.ts";

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A damaged file of ours is still ours. */
const isResults = (text: string): boolean =>
  text.startsWith(`{"format":"${FORMAT}"`) || (parsed(text) as { format?: string })?.format === FORMAT;

function isExport(text: string): boolean {
  const entries = parsed(text);
  const isEntry = (entry: Record<string, unknown> | null): boolean =>
    typeof entry?.extra === "string" && /\/\d+\/.* [a-z-]+$/s.test(String(entry.name));
  return Array.isArray(entries) && entries.every(isEntry);
}

const MARKS: Record<string, (text: string) => boolean> = {
  ".json": (text) => isResults(text) || isExport(text),
  ".csv": (text) => text.startsWith("scenario,operation,size,store,"),
  ".md": (text) => /^# .*\s+Run [0-9a-f]{12} · /.test(text),
  ".html": (text) => /^<!doctype html>\s+<html lang="en"><head>.{0,600}<title>statebench[: ]/s.test(text),
  ".svg": (text) => /^<svg style="background:#fff;color:#1b2030" [^>]*class="plot"/.test(text),
  ".cpuprofile": (text) => /"url":"http:\/\/127\.0\.0\.1:\d+\/\d+\/bundle\.js"/.test(text),
};

/** Whether statebench wrote this file. A file with no extension that it knows can only be a page. */
export function isOurs(file: string): boolean {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const text = decode(readFileSync(file));
  if (path.basename(file) === "results.json") return isResults(text);
  return !!(MARKS[path.extname(file)]?.(text) || MARKS[".html"]?.(text));
}

/** How results.json and the Markdown reports name the charts, profiles and screenshots beside them. */
const MENTIONS =
  /(?:\]\(|"file":\s*"|is in )((?:charts|profiles|failures)\/[\w.-]+\.(?:svg|cpuprofile|png))/g;

/** The files in a run's sub-folders that it recorded writing. A copy of one under another name is the user's. */
export function recordedIn(folder: string): Set<string> {
  const records = ["results.json", "report.md", "report-details.md"]
    .map((name) => path.join(folder, name))
    .filter(isOurs)
    .map((file) => decode(readFileSync(file)));
  const names = records.flatMap((text) => Array.from(text.matchAll(MENTIONS), ([, name]) => name as string));
  // The picture's parts are in the report, and the file that joins them is not.
  return new Set(
    names.some((name) => name.startsWith("charts/picture.")) ? [...names, "charts/picture.svg"] : names,
  );
}

/** Whether something is there that statebench must leave alone. */
export const isForeign = (file: string): boolean =>
  !!lstatSync(file, { throwIfNoEntry: false }) && !isOurs(file);
