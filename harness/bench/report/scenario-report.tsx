// The report of stores on scenarios.

import { KEYS_APART_MS } from "../../core/metrics.ts";
import { isTimed } from "../../core/results/summary.ts";
import type { Block } from "../../report/document.ts";
import { formatCount, ROUGH } from "../../report/format.ts";
import type { ReportKind, Shown } from "../../report/report.ts";
import { tableTitle } from "../../report/sections/tables.ts";
import type { Results, Table } from "../results.ts";
import { usualChoice } from "./choice.ts";
import { Advisor } from "./client/advisor.tsx";
import { Overview } from "./client/overview.tsx";
import { Picker } from "./client/picker.tsx";
import { operationWords, screenTitle } from "./names.ts";
import { claimBlocks, concurrentBlocks, hydrationBlocks } from "./sections/experiments.ts";
import { firstScreen, otherScreens, sideBySide } from "./sections/first-screen.ts";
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
      cells.some(({ rounds }) => rounds.some(({ early, typing }) => early ?? typing))
        ? "The findings rest on updates 2 to 10 of a newly loaded page, with their style, layout and paint. Each is taken against the other stores of the same turn, so that a change in the machine's speed leaves the ratios alone."
        : "This run timed no new pages, so its findings rest on a warmed page's time. A person's first updates can take twice that.",
      ...(tables.some(({ rankedBy }) => rankedBy === "input-ms")
        ? [
            `In typing, the browser sends keys ${KEYS_APART_MS} ms apart, without waiting for the page. A key's time runs from its event to the end of the next frame.`,
          ]
        : []),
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
  "Speed is one reason to choose. Tooling and ease of use are not measured.",
];

/** The advisor needs times. */
const tool = (name: "overview" | "advisor", tables: readonly Table[]) => (): Block[] =>
  tables.some(({ rows }) => name === "overview" || rows.some(isTimed)) ? [{ type: "tool", name }] : [];

const hydrationOf = ({ results, isShown }: Shown<Results>): Results["hydration"] =>
  results.hydration?.filter(({ store }) => isShown(store));

export const scenarioReport: ReportKind<Results> = {
  title: "What React state approaches cost",
  storeWord: "store",
  hasSizes: true,
  usualChoice,
  picker: (results, view, onChoose) => <Picker {...{ results, view, onChoose }} />,
  tool: (name, results, report) =>
    name === "overview" ? (
      <Overview results={results} report={report} />
    ) : (
      <Advisor results={results} view={report.view} />
    ),
  withoutProfile: "A run with --profile adds the split of this time.",
  name: "scenarios",
  secondCount: { metric: "calls", heading: "calls" },
  titlesOf: (table) => ({
    brief: tableTitle(table),
    chart: `${screenTitle(table)}: ${operationWords(table)}`,
    group: `${table.scenarioInfo.title}, ${formatCount(table.size)} ${table.scenarioInfo.sizeMeans}`,
  }),
  answer: (shown) => firstScreen({ ...shown, hydration: hydrationOf(shown) }),
  sections(shown, { failures, operations }) {
    const { results: all, tables, everyWay, isShown } = shown;
    const results = {
      ...all,
      stores: all.stores.filter((store) =>
        tables.some(({ rows }) => rows.some((row) => row.store === store)),
      ),
      concurrent: all.concurrent?.filter(({ store }) => isShown(store)),
      hydration: hydrationOf(shown),
    };
    // What is all that the run has stands open.
    const besideCells = (holds: string): string | undefined => (all.cells.length > 0 ? holds : undefined);
    return [
      failures,
      [
        "screens",
        "Other screens",
        () => otherScreens({ ...shown, ...results }),
        "A finding and a chart for each",
      ],
      [
        "memoization",
        "Memoization",
        () => sideBySide(everyWay),
        "Each approach with memo by hand, with none, and compiled",
      ],
      ["overview", "Overview", tool("overview", tables), "Any figure, for every screen, in one table"],
      [
        "advisor",
        "Advisor",
        tool("advisor", everyWay),
        "The simplest approach for your screen and your kind of app",
      ],
      operations,
      ["scaling", "Scaling", () => scalingCharts(tables), "Time against size, and where it passes a frame"],
      ["memory", "Memory", () => memoryTables(results, tables), "What a screen holds, and any leak"],
      ["bundle", "Bundle size", () => bundleTable(results), "What each store adds"],
      [
        "hydration",
        "Server rendering",
        () => hydrationBlocks(results),
        besideCells("What hydrating keeps, and what it costs"),
      ],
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
