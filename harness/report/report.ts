import { runId } from "../results/read.ts";
import type { Results } from "../results/schema.ts";
import { isTimed, summarize } from "../results/summary.ts";
import { colourScale } from "./colours.ts";
import { type Block, type Report, type Section, text } from "./document.ts";
import { listOf, plural } from "./format.ts";
import {
  citationBlocks,
  describeThrottle,
  environmentBlocks,
  limitBlocks,
  methodBlocks,
  reactVersions,
  titleOf,
} from "./sections/about.ts";
import { answers, speedNote } from "./sections/answers.ts";
import { causeCharts } from "./sections/cause-chart.ts";
import { causeTables, componentTables, isJourney } from "./sections/causes.ts";
import { claimBlocks, concurrentBlocks } from "./sections/experiments.ts";
import { failureBlocks } from "./sections/failures.ts";
import { stepTables } from "./sections/journeys.ts";
import { operationCharts, scalingCharts } from "./sections/operations.ts";
import { pictureSection } from "./sections/picture.ts";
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

/** Everything that a report says. It depends on the results alone. */
export function buildReport(results: Results): Report {
  const tables = summarize(results);
  const colourOf = colourScale(results.stores);
  const id = runId(results);
  const hasTimes = tables.some((table) => !isJourney(table) && table.rows.some(isTimed));
  const isOwnApp = tables.length > 0 && tables.every(isJourney);
  const react = reactVersions(results);
  const facts = [
    `Run ${id}`,
    results.startedAt.slice(0, 10),
    results.stores.length > 0 && plural(results.stores.length, isOwnApp ? "app" : "store"),
    react.length > 0 && `React ${listOf(react)}`,
    results.environment.browser,
    results.settings && results.settings.cpuThrottle > 1 && `CPU slowed ${describeThrottle(results)}`,
  ];

  const sections: Section[] = [
    pictureSection(tables, colourOf),
    {
      id: "answer",
      title: "The answer",
      blocks:
        tables.length > 0
          ? [
              {
                type: "group",
                isPicture: isOwnApp,
                blocks: [...whatIfFindings(results), ...answers(tables), ...causeCharts(tables, colourOf)],
              },
              ...speedNote(tables),
            ]
          : [],
    },
    { id: "what-if", title: "What if", blocks: whatIfTables(results) },
    { id: "causes", title: "Causes", blocks: causeTables(tables, CAUSES_A_STEP, true) },
    { id: "components", title: "Who rendered", blocks: componentTables(tables, CAUSES_A_STEP) },
    { id: "steps", title: "Steps", blocks: stepTables(tables) },
    {
      id: "overview",
      title: "Overview",
      blocks: tables.length > 0 && !isOwnApp ? [{ type: "tool", name: "overview" }] : [],
    },
    { id: "advisor", title: "Advisor", blocks: hasTimes ? [{ type: "tool", name: "advisor" }] : [] },
    {
      id: "failures",
      title: results.cells.some(({ notes }) => notes) ? "Failures and notes" : "Failures",
      blocks: failureBlocks(results),
    },
    { id: "operations", title: "Operations", blocks: operationCharts(tables, colourOf) },
    { id: "scaling", title: "Scaling", blocks: scalingCharts(tables, colourOf) },
    { id: "memory", title: "Memory", blocks: memoryTables(results, tables) },
    { id: "bundle", title: "Bundle size", blocks: bundleTable(results) },
    { id: "concurrent", title: "Concurrent rendering", blocks: concurrentBlocks(results) },
    { id: "claims", title: "Claims about Context", blocks: claimBlocks(results) },
    { id: "method", title: "Method", blocks: methodBlocks(results, tables) },
    { id: "environment", title: "Environment", blocks: environmentBlocks(results) },
    { id: "limits", title: "Limits", blocks: limitBlocks(results) },
    { id: "cite", title: "Cite", blocks: citationBlocks(results, id) },
  ];
  return {
    title: titleOf(results),
    lead: [text(facts.filter(Boolean).join(" · ")), ...warnings(results)],
    sections: sections.filter(({ blocks }) => blocks.length > 0),
  };
}
