// The report of stores on scenarios.

import { isTimed } from "../../core/results/summary.ts";
import type { Block } from "../../report/document.ts";
import { formatCount, ROUGH } from "../../report/format.ts";
import type { ReportKind } from "../../report/report.ts";
import { tableTitle } from "../../report/sections/tables.ts";
import type { Results, Table } from "../results.ts";
import { usualChoice } from "./choice.ts";
import { Advisor } from "./client/advisor.tsx";
import { Overview } from "./client/overview.tsx";
import { Picker } from "./client/picker.tsx";
import { operationWords, screenTitle } from "./names.ts";
import { claimBlocks, concurrentBlocks } from "./sections/experiments.ts";
import { firstScreen } from "./sections/first-screen.ts";
import { bundleTable, memoryTables } from "./sections/resources.ts";
import { scalingCharts } from "./sections/scaling.ts";

function method(results: Results, tables: readonly Table[]): string[] {
  const { settings, cells } = results;
  const items = [
    "Every store runs the same tree, with the same memo boundaries and the same seeded data, in a production build of its own. The screen is compared with a reference model, and a store that shows a wrong one gets no figures.",
    "Counts are exact and come from a separate pass. Hand-wired local state (floor) shows the least that React can do for an update, and is never ranked.",
  ];
  if (tables.some(({ rows }) => rows.some(isTimed))) {
    items.push(
      cells.some(({ rounds }) => rounds.some(({ early }) => early))
        ? "The findings rest on updates 2 to 10 of a newly loaded page, with their style, layout and paint. Each is taken against the other stores of the same turn, so that a change in the machine's speed leaves the ratios alone."
        : "This run timed no new pages, so its findings rest on a warmed page's time. A person's first updates can take twice that.",
      "Stores are judged together unless one surely takes over 20% longer than another. Only a whole interval decides: one that spans a frame is too close to call.",
      "Script time is main-thread time on a warmed page, from a DOM event until nothing is pending, without layout and paint. A round's time is the mean of its middle half, which leaves out garbage collection. The tables also give the mean.",
      `A ratio is the time over that of ${settings?.baseline}. Each round uses fresh pages, and figures in brackets are 95% intervals over rounds. Sampling stops at ±${settings?.precision}%, or when time runs out. ${ROUGH}`,
      ...(results.methodNotes ?? []),
    );
  }
  return items;
}

const LIMITS = [
  "Times hold for this machine and browser. A phone is slower; ratios carry over better than milliseconds.",
  "Script time is taken with warm caches and with drawing paused. On a page that draws, updates take longer, and longer still before the page has warmed up.",
  "A figure holds for the components that were drawn. Plain markup makes a wasted render almost free, a component library makes it cost far more, and a virtualized list makes it matter less.",
  "Each interval stands alone: among many comparisons, about one in twenty will miss the true value.",
  "Speed is one reason to choose. Tooling, server rendering and ease of use are not measured.",
];

/** The advisor needs times. */
const tool = (name: "overview" | "advisor", tables: readonly Table[]) => (): Block[] =>
  tables.some(({ rows }) => name === "overview" || rows.some(isTimed)) ? [{ type: "tool", name }] : [];

export const scenarioReport: ReportKind<Results> = {
  title: "What React state approaches cost",
  storeWord: "store",
  hasSizes: true,
  usualChoice,
  picker: (stores, chosen, onChoose) => stores.length > 2 && <Picker {...{ stores, chosen, onChoose }} />,
  tool: (name, results, report) =>
    name === "overview" ? <Overview results={results} report={report} /> : <Advisor tables={report.tables} />,
  withoutProfile: "A run with --profile adds the split of this time.",
  name: "scenarios",
  secondCount: { metric: "calls", heading: "calls" },
  titlesOf: (table) => ({
    brief: tableTitle(table),
    chart: `${screenTitle(table)}: ${operationWords(table)}`,
    group: `${table.scenarioInfo.title}, ${formatCount(table.size)} ${table.scenarioInfo.sizeMeans}`,
  }),
  answer: ({ tables, colourOf }) => firstScreen(tables, colourOf),
  sections({ results: all, tables, colourOf, isShown }, { failures, operations }) {
    const results = {
      ...all,
      stores: all.stores.filter(({ id }) => isShown(id)),
      concurrent: all.concurrent?.filter(({ store }) => isShown(store)),
    };
    // What is all that the run has stands open.
    const besideCells = (holds: string): string | undefined => (all.cells.length > 0 ? holds : undefined);
    return [
      failures,
      ["overview", "Overview", tool("overview", tables), "Any figure, for every screen, in one table"],
      ["advisor", "Advisor", tool("advisor", tables), "The simplest approach that fits your size and rate"],
      operations,
      [
        "scaling",
        "Scaling",
        () => scalingCharts(tables, colourOf),
        "Time against size, and where it passes a frame",
      ],
      ["memory", "Memory", () => memoryTables(results, tables), "What a screen holds, and any leak"],
      ["bundle", "Bundle size", () => bundleTable(results), "What each store adds"],
      [
        "concurrent",
        "Concurrent rendering",
        () => concurrentBlocks(results),
        besideCells("Tearing, and interrupted renders"),
      ],
      [
        "claims",
        "Claims about Context",
        () => claimBlocks(results),
        besideCells("Common beliefs, each put to a test"),
      ],
    ];
  },
  method,
  limits: LIMITS,
  script: "bench/report/client/main.ts",
};
