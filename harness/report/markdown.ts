import { type Block, type Report, type TableBlock, textOf } from "./document.ts";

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

function renderBlock(block: Block): string {
  switch (block.type) {
    case "text":
      return escapeMarkdown(block.text);
    case "warning":
      return `> **${escapeMarkdown(block.text)}**`;
    case "list":
      return block.items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");
    case "finding": {
      const verdict = block.verdict ? `*${escapeMarkdown(block.verdict)}* ` : "";
      const finding = `${anchor(block.id)}**${escapeMarkdown(block.title)}**\\\n${verdict}${escapeMarkdown(block.text)}`;
      return block.more ? `${finding}\n\n${folded("Evidence", renderBlocks(block.more))}` : finding;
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
    case "chart": {
      const words = [block.verdict, block.caption].filter(Boolean).join(" ");
      return [
        `${anchor(block.id)}**${escapeMarkdown(block.title)}**${words ? `: ${escapeMarkdown(words)}` : ""}`,
        `![${escapeMarkdown(block.title)}](charts/${block.id}.svg)`,
        ...(block.footnote ? [escapeMarkdown(block.footnote)] : []),
        folded("Figures", `${anchor(block.table.id)}\n\n${table(block.table)}`),
      ].join("\n\n");
    }
  }
}

function renderBlocks(blocks: readonly Block[]): string {
  return blocks.map(renderBlock).filter(Boolean).join("\n\n");
}

export function renderMarkdown({ title, lead, sections }: Report): string {
  const parts = sections.flatMap((section) => {
    const body = renderBlocks(section.blocks);
    return body ? [`## ${anchor(section.id)}${escapeMarkdown(section.title)}`, body] : [];
  });
  return `${[title && `# ${escapeMarkdown(title)}`, renderBlocks(lead), ...parts].filter(Boolean).join("\n\n")}\n`;
}
