import type { ReactNode } from "react";
import type { Results } from "../../core/results/schema.ts";
import { Blocks, type Parts, PartsContext } from "../blocks-view.tsx";
import { ANSWER, type Block, type Section } from "../document.ts";
import { DETAILS_FILE, renderExcerpt } from "../markdown.ts";
import type { RunReport } from "../report.ts";
import { Anchor } from "../table-view.tsx";
import type { View } from "../view.ts";
import { addressWith } from "./address.ts";
import { CopyButton, SaveButtons } from "./buttons.tsx";

/** What a page carries. */
export interface Run {
  results: Results;
  id: string;
  /** Those that the run has anything for. */
  sections: string[];
}

interface Props {
  run: Run;
  report: RunReport;
  /** The sections of details that are unfolded. */
  opened: readonly string[];
  onToggle?(section: string, isOpen: boolean): void;
  onChoose?(view: View): void;
}

function partsFor({ results }: Run, report: RunReport): Parts {
  const { source } = report;
  function buttonsFor(block: Block): ReactNode {
    if (block.type === "chart") return <SaveButtons chart={block} source={source} />;
    if (block.type === "code")
      return block.copy && <CopyButton label={block.copy} textOf={() => block.text} />;
    if (block.type !== "finding") return null;
    const excerpt = (): string => renderExcerpt(block, source, addressWith({}, block.id));
    return (
      <>
        {block.chart && buttonsFor(block.chart)}
        <CopyButton label="Copy as Markdown" textOf={excerpt} />
      </>
    );
  }
  return {
    buttonsFor,
    tool: (name) => report.kind.tool?.(name, results, report),
  };
}

const Contents = ({ section: { blocks } }: { section: Section }): ReactNode =>
  blocks.length > 0 ? <Blocks blocks={blocks} /> : <p>Nothing to show. Choose more stores.</p>;

export function ReportPage({ run, report, opened, onToggle, onChoose }: Props): ReactNode {
  const { results } = run;
  const sections = report.sections.filter(({ id }) => run.sections.includes(id));
  const [open, folded] = [sections.filter(({ holds }) => !holds), sections.filter(({ holds }) => holds)];
  return (
    <PartsContext value={partsFor(run, report)}>
      <header>
        <h1>{report.title}</h1>
        <Blocks blocks={report.lead} />
        <nav aria-label="Sections">
          {[...open, ...folded].map(({ id, title }) => (
            <a key={id} href={`#${id}`}>
              {title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {report.kind.picker?.(results, report.view, onChoose)}
        {open.map((section) => (
          <section key={section.id} id={section.id}>
            {section.id === ANSWER.id ? (
              <h2 id={ANSWER.alias} className="unseen">
                {section.title}
              </h2>
            ) : (
              <h2>
                <Anchor id={section.id}>{section.title}</Anchor>
              </h2>
            )}
            <Contents section={section} />
          </section>
        ))}
        {folded.map((section) => (
          <details
            key={section.id}
            id={section.id}
            className="section"
            open={opened.includes(section.id)}
            onToggle={({ target, currentTarget }) =>
              target === currentTarget && onToggle?.(section.id, currentTarget.open)
            }
          >
            <summary>
              <h2 className="fold-title">{section.title}</h2> <span className="hint">{section.holds}</span>
            </summary>
            {opened.includes(section.id) && <Contents section={section} />}
            <noscript>
              {"This part needs JavaScript. "}
              <a href={DETAILS_FILE}>{DETAILS_FILE}</a> has the figures too.
            </noscript>
          </details>
        ))}
      </main>
    </PartsContext>
  );
}
