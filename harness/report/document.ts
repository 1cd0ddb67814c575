// What a report says, apart from how it is written out. Every string is plain text, and each output
// escapes it in its own way.

export interface Link {
  text: string;
  /** The id of something on the page. */
  to: string;
  colour?: string;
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
  /** What the chart shows, in a sentence. */
  verdict?: string;
  caption?: string;
  /** Goes below the chart. */
  footnote?: string;
  svg: string;
  /** The chart's figures. */
  table: TableBlock;
}

export type Block =
  | { type: "text"; text: string }
  | { type: "warning"; text: string }
  | { type: "list"; items: string[] }
  | { type: "finding"; id: string; title: string; verdict?: string; text: string; more?: Block[] }
  | { type: "code"; title: string; language: string; text: string; copy?: string }
  /** Drawn by the page's script, so present in HTML only. */
  | { type: "tool"; name: "overview" | "advisor" }
  | { type: "group"; title?: string; isPicture?: boolean; blocks: Block[] }
  /** Closed until it is opened, where the output can do that. */
  | { type: "fold"; title: string; blocks: Block[] }
  | TableBlock
  | ChartBlock;

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

export interface Report {
  title: string;
  /** Under the title. */
  lead: Block[];
  sections: Section[];
}

export const text = (content: string): Block => ({ type: "text", text: content });

export const textOf = (entry: string | Link): string => (typeof entry === "string" ? entry : entry.text);

export function chartsIn(blocks: readonly Block[]): ChartBlock[] {
  return blocks.flatMap((block) =>
    block.type === "chart" ? block : block.type === "group" ? chartsIn(block.blocks) : [],
  );
}
