// What a history opens with: the commits at which something got worse.

import { groupBy, thatApply, unique } from "../../core/results/keys.ts";
import type { Block } from "../../report/document.ts";
import { formatChange, formatCount, plural, sizeOfChange } from "../../report/format.ts";
import type { Regression } from "./regressions.ts";
import type { Timeline } from "./timeline.ts";

const MOST_CELLS = 3;
const MOST_FIGURES = 3;

const sizeOf = (found: Regression): number =>
  found.metric === "status"
    ? Number.MAX_VALUE
    : found.metric === "bundle-bytes"
      ? 0
      : sizeOfChange(found.from, found.to);

const wordsOf = (found: Regression): string =>
  found.metric === "status" ? `ok → ${found.to}` : formatChange(found.metric, found.from, found.to);

/** A bundle belongs to a store, and is the same in all its cells. */
const whereOf = ({ metric, comparison, store }: Regression): string =>
  metric === "bundle-bytes" ? store : `${comparison}/${store}`;

/** A push of several commits gets one run, so the cause may be any commit since the run before. */
function commitsOf({ runs }: Timeline, found: readonly Regression[]): string {
  const { label = "", parent, subject } = runs[found[0]?.run ?? 0] ?? {};
  const since = runs[Math.min(...found.map((one) => one.since))]?.label.replace("*", "");
  return !subject || since === parent || since === label.replace("*", "") ? label : `${since}..${label}`;
}

/** What the marks in some commits' labels mean. */
function legendOf(labels: readonly string[]): Block[] {
  const notes = thatApply([
    labels.some((label) => label.includes("..")) &&
      "In a range, such as a..b, only the two ends were measured. The cause may be any commit after a, and the subject is that of b.",
    labels.some((label) => label.includes("*")) &&
      "* marks a run with uncommitted edits on top of that commit.",
  ]);
  return notes.length > 0 ? [{ type: "text", text: notes.join(" ") }] : [];
}

/** One run's cells, the largest change first. */
function rowsOf(timeline: Timeline, found: readonly Regression[]): string[][] {
  const { runs } = timeline;
  const { subject = "" } = runs[found[0]?.run ?? 0] ?? {};
  const cells = [
    ...groupBy(
      found.toSorted((a, b) => sizeOf(b) - sizeOf(a)),
      whereOf,
    ),
  ];
  const rows = cells.slice(0, MOST_CELLS).map(([where, all]) => {
    // Renders explain the rest, so they are never left out.
    const figures = unique([...all.filter(({ metric }) => metric === "renders"), ...all].map(wordsOf));
    const fixed = all.flatMap(({ fixedAt }) => fixedAt ?? []);
    const by = runs[Math.max(...fixed)]?.label;
    const state = fixed.length === 0 ? "no" : fixed.length < all.length ? `in part, by ${by}` : `by ${by}`;
    return [commitsOf(timeline, all), subject, where, figures.slice(0, MOST_FIGURES).join(", "), state];
  });
  const more = cells.length - MOST_CELLS;
  return more > 0
    ? [...rows, [commitsOf(timeline, found), subject, `and ${formatCount(more)} more`, "", ""]]
    : rows;
}

export const coverageOf = ({ runs }: Timeline): string =>
  `${plural(runs.length, "run")}, ${unique([runs[0]?.date, runs.at(-1)?.date]).join(" to ")}`;

/** Over the whole history, newest first. */
export function changeBlocks(timeline: Timeline, mostCommits = Number.POSITIVE_INFINITY): Block[] {
  const commits = [...groupBy(timeline.regressions, ({ run }) => String(run)).values()].reverse();
  const all = `the ${plural(timeline.runs.length, "run")}`;
  const labels = timeline.runs.map(({ label }) => label);
  if (commits.length === 0)
    return [{ type: "text", text: `Nothing got worse in ${all}.` }, ...legendOf(labels)];
  const open = commits.filter((found) => found.some(({ fixedAt }) => fixedAt === undefined));
  // What is still wrong comes first, so that a limit does not hide it.
  const shown = unique([...open, ...commits]).slice(0, mostCommits);
  const rows = shown.flatMap((found) => rowsOf(timeline, found));
  const fixed =
    open.length === 0 ? "All of it has been fixed." : `Not yet fixed: ${formatCount(open.length)}.`;
  return [
    {
      type: "table",
      id: "regressions",
      title: `Something got worse in ${formatCount(commits.length)} of ${all}. ${fixed}${shown.length < commits.length ? ` These are ${shown.length} of them.` : ""}`,
      columns: ["commit", "subject", "where", "what got worse", "fixed"],
      wordColumns: [0, 1, 2, 3, 4],
      rows,
    },
    ...legendOf([...labels, ...rows.map(([commits = ""]) => commits)]),
  ];
}
