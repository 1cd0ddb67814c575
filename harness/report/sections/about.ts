// Where a run was measured, and how to cite it.

import { geometricMean } from "simple-statistics";
import { describeMachine } from "../../core/results/differences.ts";
import { unique } from "../../core/results/keys.ts";
import type { Results } from "../../core/results/schema.ts";
import { type Block, tableOf } from "../document.ts";
import { formatCount, listOf, roughly, shellCommand } from "../format.ts";
import { escapeMarkdown } from "../markdown.ts";
import { MEMO_WORDS } from "../names.ts";

export function reactVersions({ stores, concurrent = [], hydration = [] }: Results): string[] {
  return unique([...stores, ...concurrent, ...hydration].flatMap(({ packages }) => packages.react ?? []));
}

/** The slowdown that was asked for, and the range that the cells got. */
export function describeThrottle({ settings, cells }: Results): string {
  const achieved = cells
    .map(({ rounds }) => rounds.flatMap(({ slowdown }) => slowdown ?? []))
    .flatMap((slowdowns) => (slowdowns.length > 0 ? geometricMean(slowdowns) : []));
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
    ["Memoization", settings?.memo && listOf(settings.memo.map((memo) => MEMO_WORDS[memo]))],
    ["statebench", `${environment.statebench} on Node ${environment.node}`],
    [
      "Commit",
      git && `${git.commit.slice(0, 12)}${git.dirty ? " with uncommitted changes" : ""}: ${git.subject}`,
    ],
    ["Seed", settings && String(settings.seed)],
  ].filter((row): row is string[] => Boolean(row[1]));
  return tableOf("table.environment", "Where this was measured", ["item", "value"], [0, 1], rows);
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

export function citationBlocks(results: Results, id: string, title: string): Block[] {
  const { environment, startedAt, commands } = results;
  const where = conditionsOf(results);
  const date = startedAt.slice(0, 10);
  const bibtex = [
    `@misc{statebench-${id},`,
    `  title = {${title}: statebench run ${id}},`,
    `  howpublished = {statebench ${bibtexText(environment.statebench)}},`,
    `  year = {${date.slice(0, 4)}},`,
    `  note = {${bibtexText(`${where}, measured on ${date}`)}}`,
    "}",
  ];
  const markdown = `*${title}*, statebench run \`${id}\` (${escapeMarkdown(where)}), ${date}.`;
  const reproduce = commands.map((args) => shellCommand(["statebench", ...args])).join("\n");
  const copyable = (words: string, language: string, text: string, copy: string): Block => ({
    type: "code",
    title: words,
    language,
    text,
    copy,
  });
  const inCheckout = 'in a checkout, "npm run statebench --" stands for "statebench"';
  return [
    copyable("Citation in Markdown", "markdown", markdown, "Copy citation (Markdown)"),
    copyable("Citation in BibTeX", "bibtex", bibtex.join("\n"), "Copy citation (BibTeX)"),
    copyable(`To reproduce (${inCheckout})`, "sh", reproduce, "Copy command"),
  ];
}
