import { stripVTControlCharacters } from "node:util";
import CliTable from "cli-table3";
import wrapAnsi from "wrap-ansi";
import { type Block, type TableBlock, textOf } from "./document.ts";

export const WIDTH = 100;
const GAP = 2;
/** An entry this short, such as "renders 22 → 202", stays on one line even if its table then runs over. */
const SHORT_ENTRY = 18;

const BORDERS = [
  "top",
  "top-mid",
  "top-left",
  "top-right",
  "bottom",
  "bottom-mid",
  "bottom-left",
  "bottom-right",
  "left",
  "left-mid",
  "mid",
  "mid-mid",
  "right",
  "right-mid",
  "middle",
];

/** Text from a store or a file must not be able to drive the terminal. */
export const plainText = (text: string): string =>
  stripVTControlCharacters(text).replace(/[^\P{Cc}\n]/gu, " ");

/** GitHub Actions obeys a line of its log that starts with "::", or that holds "##[". */
export const withoutCommands = (text: string): string =>
  text.replace(/^(\s*):(?=:)/gm, "$1: ").replaceAll("##[", "## [");

/** For stdout. It has the same value, and no such line. */
export const jsonOf = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replaceAll("##[", "#\\u0023[")}\n`;

export const wrap = (text: string, width = WIDTH): string => wrapAnsi(plainText(text), width, { hard: true });

const indented = (text: string, mark: string): string =>
  mark + wrap(text, WIDTH - mark.length).replaceAll("\n", `\n${" ".repeat(mark.length)}`);

function table({ title, columns, wordColumns, rows }: TableBlock): string {
  const lines = [columns, ...rows.map((row) => row.map((entry) => plainText(textOf(entry))))];
  const longest = (separator: RegExp, some = lines): number[] =>
    columns.map((_, index) =>
      Math.max(
        1,
        ...some.flatMap((line) => (line[index] ?? "").split(separator).map(({ length }) => length)),
      ),
    );
  const [widths, words] = [longest(/\n/), longest(/\s/)];
  // A word, such as a file's path, is never broken: it could then be neither clicked nor searched for.
  const least = longest(/\n/, lines.slice(1)).map((width, index) =>
    Math.max(Math.min(width, SHORT_ENTRY), words[index] as number),
  );
  while (widths.reduce((sum, width) => sum + width + GAP, 0) > WIDTH) {
    const wrappable = widths.map((width, index) => (width > (least[index] as number) ? width : 0));
    if (!wrappable.some(Boolean)) break;
    const widest = wrappable.indexOf(Math.max(...wrappable));
    widths[widest] = (widths[widest] as number) - 1;
  }
  const drawn = new CliTable({
    chars: Object.fromEntries(BORDERS.map((name) => [name, ""])),
    style: { "padding-left": GAP, "padding-right": 0, head: [], border: [] },
    colAligns: columns.map((_, index) => (wordColumns.includes(index) ? "left" : "right")),
  });
  drawn.push(...lines.map((line) => line.map((entry, index) => wrap(entry, widths[index]))));
  return `${title && `${wrap(title)}\n`}${drawn.toString().replace(/ +$/gm, "")}`;
}

function renderBlock(block: Block): string {
  switch (block.type) {
    case "text":
    case "warning":
      return wrap(block.text);
    case "list":
      return [block.title ?? [], block.items.map((item) => indented(item, "- "))].flat().join("\n");
    case "finding": {
      const { title, opening = "", items = [], text } = block;
      const list = items.map((item, at) => indented(item, `  ${at + 1}. `));
      const words =
        list.length > 0
          ? [indented(opening, "  "), ...list, indented(text, "  ")]
          : [indented(`${opening} ${text}`.trim(), "  ")];
      return [wrap(title), ...words].join("\n");
    }
    case "group":
    case "fold":
      return renderTerminal(block.blocks);
    case "table":
      return table(block);
    case "chart":
      return table(block.table);
    case "code":
      return `${wrap(block.title)}\n${plainText(block.text).replace(/^/gm, "  ")}`;
    case "tool":
      return "";
  }
}

export function renderTerminal(blocks: readonly Block[]): string {
  return withoutCommands(blocks.map(renderBlock).filter(Boolean).join("\n\n"));
}
