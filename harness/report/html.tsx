import type { ReactNode } from "react";
import type { Results } from "../results/schema.ts";
import type { Block, Report } from "./document.ts";
import { renderPage } from "./page.tsx";
import { Anchor, CodeView, TableView } from "./table-view.tsx";

export function Blocks({ blocks }: { blocks: readonly Block[] }): ReactNode {
  return blocks.map((block, index) => <BlockView key={index} block={block} />);
}

function BlockView({ block }: { block: Block }): ReactNode {
  switch (block.type) {
    case "text":
      return <p>{block.text}</p>;
    case "warning":
      return <p className="warning">{block.text}</p>;
    case "list":
      return (
        <ul>
          {block.items.map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ul>
      );
    case "finding":
      return (
        <article className="card" id={block.id}>
          <h3>
            <Anchor id={block.id}>{block.title}</Anchor>
          </h3>
          {block.verdict && <p className="verdict">{block.verdict}</p>}
          {block.text
            .split("\n")
            .filter(Boolean)
            .map((line) => (
              <p key={line}>{line}</p>
            ))}
          {block.more && (
            <details>
              <summary>Evidence and source</summary>
              <Blocks blocks={block.more} />
            </details>
          )}
        </article>
      );
    case "code":
      return (
        <div className="code">
          <p className="title">{block.title}</p>
          <CodeView text={block.text} />
          {block.copy && (
            <button type="button" data-copy>
              {block.copy}
            </button>
          )}
        </div>
      );
    case "tool":
      return (
        <div data-tool={block.name}>
          <noscript>This part needs JavaScript. The figures are also under Operations.</noscript>
        </div>
      );
    case "group":
      return (
        <>
          {block.title && <h3 className="group">{block.title}</h3>}
          <div className={block.isPicture ? "cards picture" : "cards"}>
            <Blocks blocks={block.blocks} />
          </div>
        </>
      );
    case "fold":
      return (
        <details>
          <summary>{block.title}</summary>
          <Blocks blocks={block.blocks} />
        </details>
      );
    case "table":
      return <TableView table={block} />;
    case "chart":
      return (
        <figure className="card" id={block.id}>
          <figcaption>
            <b>
              <Anchor id={block.id}>{block.title}</Anchor>
            </b>
            {block.verdict && <p className="verdict">{block.verdict}</p>}
            {block.caption && <p>{block.caption}</p>}
          </figcaption>
          {/* Serialized from a DOM, which escapes its text */}
          <div dangerouslySetInnerHTML={{ __html: block.svg }} />
          {block.footnote && <p className="hint">{block.footnote}</p>}
          <details>
            <summary>Figures</summary>
            <TableView table={block.table} />
          </details>
          <button type="button" className="save" data-save={`${block.id}.svg`}>
            Save SVG
          </button>
        </figure>
      );
  }
}

export function renderHtml({ title, lead, sections }: Report, results: Results): Promise<string> {
  const body = (
    <>
      <header>
        <h1>{title}</h1>
        <Blocks blocks={lead} />
        <nav aria-label="Sections">
          {sections.map((section) => (
            <a key={section.id} href={`#${section.id}`}>
              {section.title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {sections.map((section) => (
          <section key={section.id} id={section.id}>
            <h2>
              <Anchor id={section.id}>{section.title}</Anchor>
            </h2>
            <Blocks blocks={section.blocks} />
          </section>
        ))}
        <div data-tool="cell" />
      </main>
    </>
  );
  return renderPage({
    title: `statebench: ${title}`,
    body,
    data: { results },
    script: "report/client/main.tsx",
  });
}
