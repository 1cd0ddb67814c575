// Method, environment, limits and citation.
import { describeMachine } from "../../results/differences.ts";
import { isJourneyIn, unique } from "../../results/keys.ts";
import { methodNotes } from "../../results/methods.ts";
import type { Results } from "../../results/schema.ts";
import { isTimed, type Table } from "../../results/summary.ts";
import { estimateOf } from "../../stats/timing.ts";
import type { Block } from "../document.ts";
import { formatCount, listOf, ROUGH, roughly, shellCommand } from "../format.ts";
import { escapeMarkdown } from "../markdown.ts";

export function reactVersions({ stores, concurrent = [] }: Results): string[] {
  return unique([...stores, ...concurrent].flatMap(({ packages }) => packages.react ?? []));
}

export const titleOf = (results: Results): string =>
  isJourneyIn(results) ? "What makes this app render" : "What React state approaches cost";

const JOURNEY_METHOD = [
  "Renders are read from React's own tree at each commit, in several visits. An idle render is one below which nothing in the DOM changed.",
  "A render is charged to what, if it were taken away, would save it: what started its parent if that gave it new props, or else its own state, a store that changed, or a context.",
  "Times come from other visits, with no hook in the page. Figures in brackets are 95% intervals over visits.",
];

const JOURNEY_LIMITS = [
  "Times hold for this machine, and for a fresh page whose code has not warmed up. They include a few milliseconds of Puppeteer's own work on each step, alike for every app.",
  "An idle render is not always avoidable. A render that React threw away is among the component calls alone.",
  "Each interval stands alone: among many steps, about one in twenty will miss the true value. The answer allows for that before it calls a time different.",
];

export function methodBlocks(results: Results, tables: readonly Table[]): Block[] {
  const { settings, cells } = results;
  if (!settings || cells.length === 0) return [];
  if (isJourneyIn(results)) return [{ type: "list", items: JOURNEY_METHOD }];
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
      `A ratio is the time over that of ${settings.baseline}. Each round uses fresh pages, and figures in brackets are 95% intervals over rounds. Sampling stops at ±${settings.precision}%, or when time runs out. ${ROUGH}`,
      ...methodNotes(results),
    );
  }
  return [{ type: "list", items }];
}

/** The slowdown that was asked for, and the range that the cells got. */
export function describeThrottle({ settings, cells }: Results): string {
  const achieved = cells.flatMap(({ rounds }) => estimateOf("slowdown", rounds)?.value ?? []);
  const range = unique([Math.min(...achieved), Math.max(...achieved)].map(roughly)).join(" to ");
  return `${settings?.cpuThrottle}×${achieved.length > 0 ? ` (measured: ${range}×)` : ""}`;
}

export function environmentBlocks(results: Results): Block[] {
  const { environment, otherEnvironments = [], git, settings, startedAt, seconds } = results;
  const all = [environment, ...otherEnvironments];
  const rows = [
    ["Started", `${startedAt}, took ${formatCount(Math.round(seconds))} s`],
    ["Machine", unique(all.map(describeMachine)).join("; ")],
    ["Browser", unique(all.map(({ browser }) => browser)).join("; ")],
    ["Timer step", environment.timerStepUs && `${environment.timerStepUs} µs`],
    ["CPU throttle", settings && settings.cpuThrottle > 1 && describeThrottle(results)],
    ["React", listOf(reactVersions(results)) + (settings?.compiler ? ", with React Compiler" : "")],
    ["statebench", `${environment.statebench} on Node ${environment.node}`],
    [
      "Commit",
      git && `${git.commit.slice(0, 12)}${git.dirty ? " with uncommitted changes" : ""}: ${git.subject}`,
    ],
    ["Seed", settings && String(settings.seed)],
  ].filter((row): row is string[] => Boolean(row[1]));
  return [
    {
      type: "table",
      id: "table.environment",
      title: "Where this was measured",
      columns: ["item", "value"],
      wordColumns: [0, 1],
      rows,
    },
  ];
}

export function limitBlocks(results: Results): Block[] {
  if (results.cells.length === 0) return [];
  if (isJourneyIn(results)) return [{ type: "list", items: JOURNEY_LIMITS }];
  const items = [
    "Times hold for this machine and browser. A phone is slower; ratios carry over better than milliseconds.",
    "Script time is taken with warm caches and with drawing paused. On a page that draws, updates take longer, and longer still before the page has warmed up.",
    "A figure holds for the components that were drawn. Plain markup makes a wasted render almost free, a component library makes it cost far more, and a virtualized list makes it matter less.",
    "Each interval stands alone: among many comparisons, about one in twenty will miss the true value.",
    "Speed is one reason to choose. Tooling, server rendering and ease of use are not measured.",
  ];
  return [{ type: "list", items }];
}

const BIBTEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
};
const bibtexText = (text: string): string =>
  text.replace(/[\\{}%&#_$~^]/g, (character) => BIBTEX[character] ?? `\\${character}`);

/** What a chart or a finding must carry when it leaves the report. */
export function sourceOf(results: Results, id: string): string {
  return `statebench run ${id} (${conditionsOf(results)})`;
}

function conditionsOf(results: Results): string {
  const { environment, settings } = results;
  const react = reactVersions(results);
  return [
    react.length > 0 && `React ${listOf(react)}`,
    environment.browser,
    environment.cpu,
    settings && settings.cpuThrottle > 1 && `slowed ${settings.cpuThrottle}×`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function citationBlocks(results: Results, id: string): Block[] {
  const { environment, startedAt, commands } = results;
  const where = conditionsOf(results);
  const date = startedAt.slice(0, 10);
  const bibtex = [
    `@misc{statebench-${id},`,
    `  title = {${titleOf(results)}: statebench run ${id}},`,
    `  howpublished = {statebench ${bibtexText(environment.statebench)}},`,
    `  year = {${date.slice(0, 4)}},`,
    `  note = {${bibtexText(`${where}, measured on ${date}`)}}`,
    "}",
  ];
  const markdown = `*${titleOf(results)}*, statebench run \`${id}\` (${escapeMarkdown(where)}), ${date}.`;
  const reproduce = commands.map((args) => shellCommand(["statebench", ...args])).join("\n");
  return [
    {
      type: "code",
      title: "Citation in Markdown",
      language: "markdown",
      text: markdown,
      copy: "Copy citation (Markdown)",
    },
    {
      type: "code",
      title: "Citation in BibTeX",
      language: "bibtex",
      text: bibtex.join("\n"),
      copy: "Copy citation (BibTeX)",
    },
    {
      type: "code",
      title: 'To reproduce (in a checkout, "npm run statebench --" stands for "statebench")',
      language: "sh",
      text: reproduce,
      copy: "Copy command",
    },
  ];
}
