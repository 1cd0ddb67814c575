// What a report says, apart from how it is written out. Every string is plain text, and each output
// escapes it in its own way.

export interface Link {
  text: string;
  /** The id of something on the page. */
  to: string;
  colour?: string;
  /** Follows it, in smaller type. */
  note?: string;
}

export interface TableBlock {
  type: "table";
  id: string;
  title: string;
  columns: string[];
  /** The indexes of the columns that hold words, and so align left. */
  wordColumns: number[];
  rows: (string | Link)[][];
}

export interface ChartBlock {
  type: "chart";
  id: string;
  title: string;
  caption?: string;
  /** Gives the SVG. A page has far more charts than anyone opens. */
  draw(): string;
  /** The chart's figures. */
  table: TableBlock;
}

export interface Finding {
  type: "finding";
  id: string;
  /** Its subject. */
  title: string;
  /** Its conclusion in a few words, which then heads it. */
  heading?: string;
  /** Its first sentence, which stands out. */
  opening?: string;
  /** A numbered list, between that and the text. */
  items?: string[];
  text: string;
  chart?: ChartBlock;
  /** In place of a chart. */
  table?: TableBlock;
  more?: Block[];
}

export type Block =
  | { type: "text"; text: string }
  | { type: "warning"; text: string }
  | { type: "list"; title?: string; items: string[] }
  | Finding
  | { type: "code"; title: string; language: string; text: string; copy?: string }
  /** Drawn by the page's script, so present in HTML only. */
  | { type: "tool"; name: string }
  | { type: "group"; title?: string; isWide?: boolean; blocks: Block[] }
  /** Closed until it is opened, where the output can do that. */
  | { type: "fold"; title: string; blocks: Block[] }
  | TableBlock
  | ChartBlock;

export interface Section {
  id: string;
  title: string;
  /** Makes it one of the details, which a page folds and Markdown moves to another file: what it holds. */
  holds?: string;
  readonly blocks: Block[];
}

export interface Report {
  title: string;
  /** Under the title. */
  lead: Block[];
  sections: Section[];
}

export const text = (content: string): Block => ({ type: "text", text: content });

/** Nothing, if it has no rows. */
export const tableOf = (
  id: string,
  title: string,
  columns: string[],
  wordColumns: number[],
  rows: TableBlock["rows"],
): TableBlock[] => (rows.length > 0 ? [{ type: "table", id, title, columns, wordColumns, rows }] : []);

export const textOf = (entry: string | Link): string =>
  typeof entry === "string" ? entry : [entry.text, entry.note].filter(Boolean).join(". ");

/** The blocks and all that is within them. */
export function flattened(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    if (block.type === "chart") return [block, block.table];
    if (block.type === "finding")
      return [
        block,
        ...flattened([...[block.chart, block.table].filter((one) => !!one), ...(block.more ?? [])]),
      ];
    return [block, ...("blocks" in block ? flattened(block.blocks) : [])];
  });
}

export const idsIn = (blocks: readonly Block[]): string[] =>
  flattened(blocks).flatMap((block) => ("id" in block ? block.id : []));

export const chartsIn = (blocks: readonly Block[]): ChartBlock[] =>
  flattened(blocks).filter((block) => block.type === "chart");

/** The first screen has had two ids, and links to both are about. */
export const ANSWER = { id: "answer", alias: "picture" };
