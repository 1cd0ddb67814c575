import { isJourneyIn } from "../results/keys.ts";
import type { Results } from "../results/schema.ts";
import { isTimed, summarize, type Table } from "../results/summary.ts";
import { once } from "../support/once.ts";
import { usualChoice } from "./choice.ts";
import { colourScale } from "./colours.ts";
import { ANSWER, type Block, type Report, type Section, text } from "./document.ts";
import { listOf, plural } from "./format.ts";
import { glossaryTable, inWords } from "./metric-labels.ts";
import {
  citationBlocks,
  describeThrottle,
  environmentBlocks,
  limitBlocks,
  methodBlocks,
  reactVersions,
  sourceOf,
  titleOf,
} from "./sections/about.ts";
import { answers } from "./sections/answers.ts";
import { causeCharts } from "./sections/cause-chart.ts";
import { causeTables, componentTables } from "./sections/causes.ts";
import { claimBlocks, concurrentBlocks } from "./sections/experiments.ts";
import { failureBlocks } from "./sections/failures.ts";
import { firstScreen } from "./sections/first-screen.ts";
import { stepTables } from "./sections/journeys.ts";
import { operationCharts, scalingCharts } from "./sections/operations.ts";
import { bundleTable, memoryTables } from "./sections/resources.ts";
import { whatIfFindings, whatIfTables } from "./sections/what-if.ts";

const CAUSES_A_STEP = 6;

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

export interface RunReport extends Report {
  chosen: readonly string[];
  tables: Table[];
  /** The run's id, and what its figures hold for. */
  source: string;
}

/**
 * Everything that a report says about the chosen stores. It depends on the results alone, and runs in Node and in
 * the page. A section is worked out when it is first read, and may then be empty.
 */
export function buildReport(
  results: Results,
  id: string,
  chosen: readonly string[] = usualChoice(results.stores),
): RunReport {
  const tables = summarize(results, undefined, chosen);
  const colourOf = colourScale(results.stores);
  const isOwnApp = isJourneyIn(results);
  const isLeftOut = (store: string): boolean =>
    !chosen.includes(store) && results.stores.some((one) => one.id === store);
  const shown: Results = {
    ...results,
    stores: results.stores.filter((store) => !isLeftOut(store.id)),
    concurrent: results.concurrent?.filter(({ store }) => !isLeftOut(store)),
  };
  const react = reactVersions(results);
  const facts = [
    `Run ${id}`,
    results.startedAt.slice(0, 10),
    results.stores.length > 0 && plural(results.stores.length, isOwnApp ? "app" : "store"),
    react.length > 0 && `React ${listOf(react)}`,
    results.environment.browser,
    results.settings && results.settings.cpuThrottle > 1 && `CPU slowed ${describeThrottle(results)}`,
  ];

  function section(anchor: string, title: string, holds: string | undefined, make: () => Block[]): Section {
    const blocks = once(() => inWords(make(), results.stores, tables[0]));
    return {
      id: anchor,
      title,
      holds,
      get blocks() {
        return blocks();
      },
    };
  }
  const tool = (name: "overview" | "advisor", isOfUse: boolean): Block[] =>
    isOfUse && !isOwnApp ? [{ type: "tool", name }] : [];
  // What needs attention, or is all that the run has, stands open.
  const hasTrouble = results.cells.some(
    ({ store, status, notes }) => chosen.includes(store) && (status !== "ok" || notes),
  );
  const besideCells = (holds: string): string | undefined => (results.cells.length > 0 ? holds : undefined);

  const sections = [
    section(ANSWER.id, "The answer", undefined, () =>
      isOwnApp
        ? [
            {
              type: "group",
              isWide: true,
              blocks: [...whatIfFindings(results), ...answers(tables), ...causeCharts(tables, colourOf)],
            },
          ]
        : firstScreen(tables, colourOf),
    ),
    section("what-if", "What if", undefined, () => whatIfTables(results)),
    section("causes", "Causes", undefined, () => causeTables(tables, CAUSES_A_STEP, true)),
    section("components", "Who rendered", undefined, () => componentTables(tables, CAUSES_A_STEP)),
    section("steps", "Steps", undefined, () => stepTables(tables)),
    section(
      "failures",
      results.cells.some(({ notes }) => notes) ? "Failures and notes" : "Failures",
      hasTrouble ? undefined : besideCells("What went wrong with other stores, or with the run"),
      () => failureBlocks(results),
    ),
    section("overview", "Overview", "Any figure, for every screen, in one table", () =>
      tool("overview", tables.length > 0),
    ),
    section("advisor", "Advisor", "The simplest approach that fits your size and rate", () =>
      tool(
        "advisor",
        tables.some(({ rows }) => rows.some(isTimed)),
      ),
    ),
    section("operations", "Operations", "A chart and all the figures of each", () =>
      operationCharts(tables, colourOf),
    ),
    section("scaling", "Scaling", "Time against size, and where it passes a frame", () =>
      scalingCharts(tables, colourOf),
    ),
    section("memory", "Memory", "What a screen holds, and any leak", () => memoryTables(shown, tables)),
    section("bundle", "Bundle size", "What each store adds", () => bundleTable(shown)),
    section("concurrent", "Concurrent rendering", besideCells("Tearing, and interrupted renders"), () =>
      concurrentBlocks(shown),
    ),
    section("claims", "Claims about Context", besideCells("Common beliefs, each put to a test"), () =>
      claimBlocks(results),
    ),
    section("method", "Method", "How it was measured, and what each figure means", () => [
      ...methodBlocks(results, tables),
      ...glossaryTable(tables),
    ]),
    section("environment", "Environment", "The machine, the browser and the commit", () =>
      environmentBlocks(results),
    ),
    section("limits", "Limits", "What the figures do not say", () => limitBlocks(results)),
    section("cite", "Cite", "Citations, and the commands that measure this again", () =>
      citationBlocks(results, id),
    ),
  ];
  return {
    title: titleOf(results),
    lead: [text(facts.filter(Boolean).join(" · ")), ...warnings(results)],
    sections,
    chosen,
    tables,
    source: sourceOf(results, id),
  };
}
