import { createContext, type MouseEvent, type ReactNode, useContext, useMemo } from "react";
import type { Block, ChartBlock, Finding } from "./document.ts";
import { Anchor, CodeView, TableView } from "./table-view.tsx";

/** The parts of a page that act, which the page supplies. */
export interface Parts {
  buttonsFor(block: Block): ReactNode;
  tool(name: string): ReactNode;
}

export const PartsContext = createContext<Parts>({ buttonsFor: () => null, tool: () => null });

export function Blocks({ blocks }: { blocks: readonly Block[] }): ReactNode {
  return blocks.map((block, index) => <BlockView key={"id" in block ? block.id : index} block={block} />);
}

function Picture({ chart, id }: { chart: ChartBlock; id?: string }): ReactNode {
  const html = useMemo(() => ({ __html: chart.draw() }), [chart]);
  function follow({ target }: MouseEvent): void {
    const to = (target as Element).getAttribute("data-to");
    if (to) location.hash = to;
  }
  return (
    // Serialized from a DOM, which escapes its text.
    // biome-ignore lint/a11y: the same links are in the chart's table, for the keyboard
    <div className="chart" id={id} onClick={follow} dangerouslySetInnerHTML={html} />
  );
}

/** What a card keeps folded, and its buttons. */
function Foot({ block, label, children }: { block: Block; label?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="foot">
      <div className="buttons needs-script">{useContext(PartsContext).buttonsFor(block)}</div>
      {label && (
        <details>
          <summary>{label}</summary>
          {children}
        </details>
      )}
    </div>
  );
}

function FindingView({ finding }: { finding: Finding }): ReactNode {
  const { id, title, heading, opening, items = [], text, chart, table, more } = finding;
  return (
    <article className="card" id={id}>
      {heading && <p className="hint">{title}</p>}
      <h3 className={heading && "verdict"}>
        <Anchor id={id}>{heading ?? title}</Anchor>
      </h3>
      {opening && <p className="verdict">{opening}</p>}
      {items.length > 0 && (
        <ol>
          {items.map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ol>
      )}
      {text
        .split("\n")
        .filter(Boolean)
        .map((line) => (
          <p key={line} className="sentences">
            {line}
          </p>
        ))}
      {chart && <Picture chart={chart} id={chart.id} />}
      {table && <TableView table={table} />}
      <Foot block={finding} label={chart ? "Figures" : more && "Evidence and source"}>
        <Blocks blocks={chart ? [chart.table] : (more ?? [])} />
      </Foot>
    </article>
  );
}

function BlockView({ block }: { block: Block }): ReactNode {
  const parts = useContext(PartsContext);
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
      return <FindingView finding={block} />;
    case "code":
      return (
        <div className="code">
          <p className="title">{block.title}</p>
          <CodeView text={block.text} />
          {parts.buttonsFor(block)}
        </div>
      );
    case "tool":
      return parts.tool(block.name);
    case "group":
      return (
        <>
          {block.title && <h3 className="group">{block.title}</h3>}
          <div className={block.isWide ? "cards wide" : "cards"}>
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
            {block.caption && <p>{block.caption}</p>}
          </figcaption>
          <Picture chart={block} />
          <Foot block={block} label="Figures">
            <TableView table={block.table} />
          </Foot>
        </figure>
      );
  }
}
