// What a run ends with in the terminal.
import { isJourneyIn } from "../results/keys.ts";
import type { Results } from "../results/schema.ts";
import { isTimed, summarize, type Table } from "../results/summary.ts";
import { usualChoice } from "./choice.ts";
import { type Block, text } from "./document.ts";
import { formatCount, plural, ROUGH } from "./format.ts";
import { answers, shortAnswers } from "./sections/answers.ts";
import { breakEvenTables } from "./sections/break-even.ts";
import { causeTables, componentTables } from "./sections/causes.ts";
import { failureBlocks } from "./sections/failures.ts";
import { headlineTable } from "./sections/headline-table.ts";
import { stepTables } from "./sections/journeys.ts";
import { precisionBlocks } from "./sections/precision.ts";
import { briefTable, remarksOn } from "./sections/tables.ts";
import { whatIfFindings, whatIfTables } from "./sections/what-if.ts";
import { renderTerminal, WIDTH } from "./terminal.ts";

/** What the default run keeps to. */
const USUAL_LINES = 40;
/** Of 60, leaving some for the run's notes and the report's path. */
const MOST_LINES = 54;
const CAUSES_A_STEP = 3;
const MORE = "--details prints everything, and the report has it too.";

const linesOf = (blocks: readonly Block[]): number => renderTerminal(blocks).split("\n").length;

/** The findings speak of the stores that the report opens with. */
const usualTables = (results: Results): Table[] => summarize(results, undefined, usualChoice(results.stores));

/** Every table. */
export function details(results: Results, tables: readonly Table[]): Block[] {
  return isJourneyIn(results)
    ? [
        ...whatIfFindings(results),
        ...answers(tables),
        ...whatIfTables(results),
        ...stepTables(tables),
        ...causeTables(tables, CAUSES_A_STEP),
        ...componentTables(tables, CAUSES_A_STEP),
        ...failureBlocks(results),
      ]
    : [
        ...tables.flatMap((table) => [briefTable(table), ...remarksOn(table).map(text)]),
        ...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(ROUGH)] : []),
        ...breakEvenTables(tables),
        ...failureBlocks(results),
        ...(results.against ? [] : answers(usualTables(results))),
      ];
}

/** Between counting and timing. */
export function countsSoFar(results: Results): Block[] {
  const tables = summarize(results);
  return tables.length > 0 ? [headlineTable(tables, results.stores).block] : [];
}

const entriesOf = (block: Block): unknown[] =>
  block.type === "table" ? block.rows : block.type === "list" ? block.items : [];

function inOneLineEach(block: Block): Block {
  const clip = (item: string): string => {
    const line = item.replaceAll("\n", " ");
    return line.length > WIDTH - 2 ? `${line.slice(0, WIDTH - 3)}…` : line;
  };
  return block.type === "list" ? { ...block, items: block.items.map(clip) } : block;
}

/** Takes entries off the longest lists and tables until the blocks fit, and says how many each lost. */
function shortened(blocks: readonly Block[]): Block[] {
  const kept = blocks.map((block) => Math.min(MOST_LINES, entriesOf(block).length));
  const cut = (): Block[] =>
    blocks.flatMap((block, index): Block[] => {
      const [count = 0, all] = [kept[index], entriesOf(block).length];
      const rest = text(`And ${formatCount(all - count)} more.`);
      if (count === all) return [block];
      if (block.type === "table") return [{ ...block, rows: block.rows.slice(0, count) }, rest];
      return block.type === "list" ? [{ ...block, items: block.items.slice(0, count) }, rest] : [block];
    });
  while (linesOf(cut()) > MOST_LINES) {
    const most = Math.max(...kept);
    if (most <= 1) break;
    kept[kept.lastIndexOf(most)] = most - 1;
  }
  return cut();
}

/** What can be printed before the run ends. A gate's verdict stands in for it. */
export const findingsSoFar = (results: Results): Block[] =>
  results.against ? [] : shortAnswers(usualTables(results));

/**
 * The answer, in one screen, opening with `findingsSoFar`. Each version leaves out more than the one before,
 * and the first that fits is taken.
 */
export function summary(results: Results, tables: readonly Table[]): Block[] {
  const failures = failureBlocks(results);
  let versions: Block[][];
  if (isJourneyIn(results)) {
    const opening = [...whatIfFindings(results), ...answers(tables), ...stepTables(tables)];
    versions = [
      details(results, tables),
      [
        ...opening,
        ...causeTables(tables, 1),
        ...componentTables(tables, CAUSES_A_STEP),
        ...failures,
        text(MORE),
      ],
      [...opening, ...causeTables(tables, 1), ...failures, text(MORE)],
      [...opening, ...failures, text(MORE)],
    ];
  } else if (tables.length === 0) {
    versions = [failures];
  } else {
    const { block, shown } = headlineTable(tables, results.stores);
    const verdicts = findingsSoFar(results);
    const remarks = [...new Set(shown.flatMap(remarksOn))];
    const rest = tables.length - shown.length;
    const ending = [
      ...precisionBlocks(results, tables),
      text(
        `Measured on ${tables[0]?.device}. ${rest > 0 ? `${plural(rest, "more comparison")}: ` : ""}${MORE}`,
      ),
    ];
    const opening = [...verdicts, block, ...(remarks.length > 0 ? [text(remarks.join("\n"))] : [])];
    versions = [
      [...opening, ...breakEvenTables(tables), ...failures, ...ending],
      [...verdicts, block, ...breakEvenTables(tables), ...failures, ...ending],
      [...verdicts, block, ...failures, ...ending],
      [...verdicts, block, ...failures.map(inOneLineEach), ...ending],
    ];
  }
  const within = (lines: number): Block[] | undefined => versions.find((blocks) => linesOf(blocks) <= lines);
  const usual = isJourneyIn(results) || failures.length > 0 ? undefined : within(USUAL_LINES);
  return usual ?? within(MOST_LINES) ?? shortened(versions.at(-1) ?? []);
}
