// Fitting a run's ending into one screen of a terminal.
import { type Block, text } from "./document.ts";
import { formatCount } from "./format.ts";
import { renderTerminal, WIDTH } from "./terminal.ts";

/** Of 60, leaving some for the run's notes and the report's path. */
const MOST_LINES = 54;
export const MORE = "--details prints everything, and the report has it too.";

const linesOf = (blocks: readonly Block[]): number => renderTerminal(blocks).split("\n").length;

const entriesOf = (block: Block): unknown[] =>
  block.type === "table" ? block.rows : block.type === "list" ? block.items : [];

export function inOneLineEach(block: Block): Block {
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

/** Each version leaves out more than the one before. Gives the first that fits a screen. */
export const inOneScreen = (versions: readonly Block[][]): Block[] =>
  versions.find((blocks) => linesOf(blocks) <= MOST_LINES) ?? shortened(versions.at(-1) ?? []);
