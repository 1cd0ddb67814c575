// The report of a journey.

import type { ReportKind } from "../../report/report.ts";
import type { Results } from "../results.ts";
import { causeCharts } from "./cause-chart.ts";
import { causeTables, componentTables } from "./causes.ts";
import { answers, stepTables } from "./steps.ts";
import { whatIfTables } from "./what-if.ts";

const CAUSES_A_STEP = 6;

const METHOD = [
  "Renders are read from React's own tree at each commit, in several visits. An idle render is one below which nothing in the DOM changed.",
  "A render is charged to what, if it were taken away, would save it: what started its parent if that gave it new props, or else its own state, a store that changed, or a context.",
  "A render is needed if it changed the screen, gave new data to an effect or to a package's component, or passed data to one that did. A fix saves the others that it reaches, beyond the fixes before it. Its time is that of those renders in a counted visit, without React's commit.",
  "Times come from other visits, with no hook in the page. Figures in brackets are 95% intervals over visits.",
];

const LIMITS = [
  "Times hold for this machine, and for a fresh page whose code has not warmed up. They include a few milliseconds of Puppeteer's own work on each step, alike for every app.",
  "An idle render is not always avoidable. A render that React threw away is among the component calls alone.",
  "Each interval stands alone: among many steps, about one in twenty will miss the true value. The answer allows for that before it calls a time different.",
];

export const journeyReport: ReportKind<Results> = {
  title: "What makes this app render",
  storeWord: "app",
  hasSizes: false,
  name: "journey",
  secondCount: { metric: "idle-renders", heading: "idle" },
  titlesOf: ({ scenario, operation, scenarioInfo }) => ({
    brief: `${scenario} ${operation}`,
    chart: `${scenario} ${operation}`,
    group: scenarioInfo.title,
  }),
  answer: ({ results, tables }) => [
    { type: "group", isWide: true, blocks: [...answers(results, tables), ...causeCharts(tables)] },
  ],
  sections: ({ results, tables }, { failures, operations }) => [
    failures,
    ["causes", "Causes", () => causeTables(tables, CAUSES_A_STEP, true)],
    ["components", "Who rendered", () => componentTables(tables, CAUSES_A_STEP)],
    ["steps", "Steps", () => stepTables(tables)],
    ["what-if", "What if", () => whatIfTables(results), "What changing each context would save"],
    operations,
  ],
  method: () => METHOD,
  limits: LIMITS,
  script: "journey/report/main.ts",
};
