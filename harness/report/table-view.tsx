import type { ReactNode } from "react";
import type { Link, TableBlock } from "./document.ts";

export function Swatch({ colour }: { colour?: string }): ReactNode {
  return colour ? <span className="swatch" style={{ background: colour }} /> : null;
}

export function Anchor({ id, children }: { id: string; children: ReactNode }): ReactNode {
  return (
    <a className="anchor" href={`#${id}`}>
      {children}
    </a>
  );
}

/** A wide table scrolls by itself, so the keyboard must be able to reach it. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <section className="scroll" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}

function Entry({ entry }: { entry: string | Link }): ReactNode {
  if (typeof entry === "string") return entry;
  return (
    <>
      <a href={`#${entry.to}`}>
        <Swatch colour={entry.colour} />
        {entry.text}
      </a>
      {entry.note && <small>{entry.note}</small>}
    </>
  );
}

export function TableView({
  table: { id, title, columns, wordColumns, rows },
}: {
  table: Omit<TableBlock, "type" | "id"> & { id?: string };
}): ReactNode {
  const kind = (index: number): string | undefined => (wordColumns.includes(index) ? "words" : undefined);
  return (
    <div className="table" id={id}>
      <p className="title">{id ? <Anchor id={id}>{title}</Anchor> : title}</p>
      <Scroller label={title}>
        <table>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} scope="col" className={kind(index)}>
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, line) => (
              <tr key={line}>
                {row.map((entry, index) => (
                  <td key={index} className={kind(index)}>
                    <Entry entry={entry} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  );
}

export function CodeView({ text }: { text: string }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it
    <pre tabIndex={0}>
      <code>{text}</code>
    </pre>
  );
}
