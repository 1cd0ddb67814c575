import {
  ANSWER,
  type Block,
  type ChartBlock,
  type Finding,
  idsIn,
  type Report,
  type Section,
  type TableBlock,
  textOf,
} from "./document.ts";

export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s*[\r\n]+\s*/g, " ")
    .replace(/[\\`*_[\]<>|#&~$]/g, "\\$&")
    .replace(/^(=|[-+](?!\d))/, "\\$&");
}

const anchor = (id: string): string => `<a id="${id}"></a>`;

function fenced(text: string, language: string): string {
  const longest = Math.max(2, ...Array.from(text.matchAll(/`+/g), ([ticks]) => ticks.length));
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`;
}

function table({ columns, wordColumns, rows }: TableBlock): string {
  const line = (entries: string[]): string => `| ${entries.join(" | ")} |`;
  return [
    line(columns.map(escapeMarkdown)),
    line(columns.map((_, index) => (wordColumns.includes(index) ? "---" : "---:"))),
    ...rows.map((row) => line(row.map((entry) => escapeMarkdown(textOf(entry))))),
  ].join("\n");
}

const folded = (summary: string, body: string): string =>
  `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;

const picture = (chart: ChartBlock): string =>
  [
    `![${escapeMarkdown(chart.title)}](charts/${chart.id}.svg)`,
    folded("Figures", `${anchor(chart.table.id)}\n\n${table(chart.table)}`),
  ].join("\n\n");

/** What stands between a finding's opening and its text. */
const numbered = (items: readonly string[] = []): string =>
  items.length > 0
    ? `\n\n${items.map((item, at) => `${at + 1}. ${escapeMarkdown(item)}`).join("\n")}\n\n`
    : " ";

function renderBlock(block: Block): string {
  switch (block.type) {
    case "text":
      return escapeMarkdown(block.text);
    case "warning":
      return `> **${escapeMarkdown(block.text)}**`;
    case "list":
      return block.items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");
    case "finding": {
      const { id, title, heading, opening, items, text, chart, more } = block;
      const words = `${opening ? `*${escapeMarkdown(opening)}*${numbered(items)}` : ""}${escapeMarkdown(text)}`;
      const subject = `**${escapeMarkdown(title)}**\\\n${words}`;
      return [
        heading ? `### ${anchor(id)}${escapeMarkdown(heading)}\n\n${subject}` : anchor(id) + subject,
        chart && anchor(chart.id) + picture(chart),
        block.table && table(block.table),
        more && folded("Evidence", renderBlocks(more)),
      ]
        .filter(Boolean)
        .join("\n\n");
    }
    case "code":
      return `${escapeMarkdown(block.title)}\n\n${fenced(block.text, block.language)}`;
    case "tool":
      return "";
    case "group":
      return `${block.title ? `### ${escapeMarkdown(block.title)}\n\n` : ""}${renderBlocks(block.blocks)}`;
    case "fold":
      return folded(escapeMarkdown(block.title), renderBlocks(block.blocks));
    case "table":
      return `${block.title ? `${anchor(block.id)}**${escapeMarkdown(block.title)}**\n\n` : ""}${table(block)}`;
    case "chart":
      return `${anchor(block.id)}**${escapeMarkdown(block.title)}**${block.caption ? `: ${escapeMarkdown(block.caption)}` : ""}\n\n${picture(block)}`;
  }
}

function renderBlocks(blocks: readonly Block[]): string {
  return blocks.map(renderBlock).filter(Boolean).join("\n\n");
}

export const DETAILS_FILE = "report-details.md";

/** Lines that link to the details, and carry the anchors of all that they lead to. */
function indexOf(blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.type === "group" && !block.title) return indexOf(block.blocks);
    const ids = idsIn([block]);
    if (ids.length === 0 || !("title" in block)) return [];
    const opening = block.type === "finding" && block.opening ? ` ${escapeMarkdown(block.opening)}` : "";
    // What a card holds for stands beside it.
    const [subject = ""] =
      block.type === "finding" && block.heading ? block.title.split("; ") : [block.title];
    return `- ${ids.map(anchor).join("")}[${escapeMarkdown(subject)}](${DETAILS_FILE}#${ids[0]})${opening}`;
  });
}

function renderSection({ id, title, holds, blocks }: Section): string[] {
  const body = renderBlocks(blocks);
  if (!body) return [];
  const heading = `## ${anchor(id)}${id === ANSWER.id ? anchor(ANSWER.alias) : ""}${escapeMarkdown(title)}`;
  if (!holds) return [heading, body];
  const index = indexOf(blocks);
  return [heading, `[${escapeMarkdown(holds)}](${DETAILS_FILE}#${id}).`, index.join("\n")];
}

/** A section of details is only listed. */
export function renderMarkdown({ title, lead, sections }: Report): string {
  const parts = [
    title && `# ${escapeMarkdown(title)}`,
    renderBlocks(lead),
    ...sections.flatMap(renderSection),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

/** A finding that stands alone, in a design doc or an issue. */
export function renderExcerpt(
  { title, heading, opening, items, text, chart, table: own, more = [] }: Finding,
  source: string,
  link: string,
): string {
  const figures = [chart?.table, own, ...more].filter((block) => block?.type === "table");
  const lead = [heading && `${title}.`, opening].filter(Boolean).join(" ");
  const parts = [
    `**${escapeMarkdown(heading ?? title)}**`,
    [lead, text].filter(Boolean).map(escapeMarkdown).join(numbered(items)),
    ...figures.map(table),
    `${chart || more.length > 0 ? "Brackets hold 95% intervals. " : ""}From [${escapeMarkdown(source)}](<${link}>).`,
  ];
  return `${parts.join("\n\n")}\n`;
}
