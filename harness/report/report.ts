import type { ReactNode } from "react";
import type { Results, StoreInfo } from "../core/results/schema.ts";
import { summarize, type Table } from "../core/results/summary.ts";
import { once } from "../core/support/cache.ts";
import { ANSWER, type Block, type Report, type Section, text } from "./document.ts";
import { listOf, plural } from "./format.ts";
import { glossaryTable, inWords, type Wording } from "./metric-labels.ts";
import { idsOf } from "./names.ts";
import {
  citationBlocks,
  describeThrottle,
  environmentBlocks,
  reactVersions,
  sourceOf,
} from "./sections/about.ts";
import { failureBlocks } from "./sections/failures.ts";
import { operationCharts } from "./sections/operations.ts";
import { choosable, memoOfStore, memosIn, storesIn, type View } from "./view.ts";

/** A section that says what it `holds` is folded. */
type Outline = [id: string, title: string, make: () => Block[], holds?: string];

/** The run, and the tables of its chosen stores. */
export interface Shown<Run extends Results> {
  results: Run;
  /** In the chosen way to memoize, and in every way. */
  tables: Table<Run>[];
  everyWay: Table<Run>[];
  isShown(store: string): boolean;
}

/** What a kind of run gives its report. */
export interface ReportKind<Run extends Results = Results> extends Wording<Run> {
  title: string;
  storeWord: string;
  hasSizes: boolean;
  /** The stores that a report opens with, if not all, and what lets a reader choose others. */
  usualChoice?(stores: Run["stores"]): string[];
  picker?(results: Run, view: View, onChoose?: (view: View) => void): ReactNode;
  /** Draws a block of the type "tool". */
  tool?(name: string, results: Run, report: RunReport<Run>): ReactNode;
  /** For a cell that has no profile, if it could have had one. */
  withoutProfile?: string;
  answer(shown: Shown<Run>): Block[];
  /** Those between the answer and the method, with the shared ones in their places. */
  sections(shown: Shown<Run>, shared: Record<"failures" | "operations", Outline>): Outline[];
  method(results: Run, tables: readonly Table<Run>[]): string[];
  limits: string[];
  /** The entry of the page's script, relative to harness/. */
  script: string;
}

function warnings({ partial, settings }: Results): Block[] {
  const notes = [
    partial &&
      "Partial results: this run did not finish. statebench run --resume with its folder completes it.",
    settings?.shard &&
      `Shard ${settings.shard.index} of ${settings.shard.count}: statebench merge puts the shards together.`,
    settings?.quick && !settings.countsOnly && "A quick run: its intervals are wide. Cite a full one.",
  ];
  return notes.flatMap((note) => (note ? { type: "warning", text: note } : []));
}

export interface RunReport<Run extends Results = Results> extends Report {
  kind: ReportKind;
  view: View;
  tables: Table<Run>[];
  everyWay: Table<Run>[];
  /** The run's id, and what its figures hold for. */
  source: string;
}

export function usualView(kind: ReportKind, results: Results): Required<View> {
  const stores = choosable<StoreInfo>(results.stores);
  return {
    chosen: kind.usualChoice?.(stores as Results["stores"]) ?? idsOf(stores),
    memo: memosIn(results)[0],
  };
}

/**
 * Everything that a report says about the chosen stores. It depends on the results alone, and runs in Node and in
 * the page. A section is worked out when it is first read, and may then be empty.
 */
export function buildReport(
  kind: ReportKind,
  results: Results,
  id: string,
  view: View = usualView(kind, results),
): RunReport {
  const stores = storesIn(results.stores, view.chosen);
  const chosen = idsOf(stores);
  const inView = idsOf(stores.filter((store) => !view.memo || memoOfStore(results, store) === view.memo));
  const everyWay = summarize(results, undefined, chosen);
  const tables = inView.length < chosen.length ? summarize(results, undefined, inView) : everyWay;
  const isLeftOut = (store: string): boolean =>
    !chosen.includes(store) && results.stores.some((one) => one.id === store);
  const shown = { results, tables, everyWay, isShown: (store: string) => !isLeftOut(store) };
  const react = reactVersions(results);
  const facts = [
    `Run ${id}`,
    results.startedAt.slice(0, 10),
    results.stores.length > 0 && plural(choosable<StoreInfo>(results.stores).length, kind.storeWord),
    react.length > 0 && `React ${listOf(react)}`,
    results.environment.browser,
    results.settings && results.settings.cpuThrottle > 1 && `CPU slowed ${describeThrottle(results)}`,
  ];

  // What needs attention, or is all that the run has, stands open.
  const needsAttention = results.cells.some(
    ({ store, status, notes }) => chosen.includes(store) && (status !== "ok" || notes),
  );
  const hasCells = results.cells.length > 0;
  const list = (items: string[]): Block[] => (hasCells ? [{ type: "list", items }] : []);
  const failures: Outline = [
    "failures",
    results.cells.some(({ notes }) => notes) ? "Failures and notes" : "Failures",
    () => failureBlocks(results, kind),
    needsAttention || !hasCells ? undefined : "What went wrong with other stores, or with the run",
  ];
  const operations: Outline = [
    "operations",
    "Operations",
    () => operationCharts(tables, kind),
    "A chart and all the figures of each",
  ];
  const method = (): Block[] => [...list(kind.method(results, tables)), ...glossaryTable(tables, kind.name)];
  const cite = (): Block[] => citationBlocks(results, id, kind.title);

  const outlines: Outline[] = [
    [ANSWER.id, "The answer", () => kind.answer(shown)],
    ...kind.sections(shown, { failures, operations }),
    ["method", "Method", method, "How it was measured, and what each figure means"],
    [
      "environment",
      "Environment",
      () => environmentBlocks(results),
      "The machine, the browser and the commit",
    ],
    ["limits", "Limits", () => list(kind.limits), "What the figures do not say"],
    ["cite", "Cite", cite, "Citations, and the commands that measure this again"],
  ];
  const sections = outlines.map(([anchor, title, make, holds]): Section => {
    const blocks = once(() => inWords(make(), results.stores, kind.name));
    return {
      id: anchor,
      title,
      holds,
      get blocks() {
        return blocks();
      },
    };
  });
  const lead = [text(facts.filter(Boolean).join(" · ")), ...warnings(results)];
  return { title: kind.title, lead, sections, kind, view, tables, everyWay, source: sourceOf(results, id) };
}
