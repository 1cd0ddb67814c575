import { flawIn } from "./core/results/consistency.ts";
import { type OutFolder, REPORTS } from "./core/results/out-folder.ts";
import { runId } from "./core/results/run-id.ts";
import type { Results } from "./core/results/schema.ts";
import { kindOf } from "./kinds.ts";
import { renderCsv } from "./report/csv.ts";
import { type ChartBlock, chartsIn, type Section } from "./report/document.ts";
import { DETAILS_FILE, renderMarkdown } from "./report/markdown.ts";
import { idsOf } from "./report/names.ts";
// React must not be loaded late: a build sets NODE_ENV, and its development and production parts would be mixed.
import "./report/page.tsx";

/** charts/picture.svg has the first row of the first screen. */
const IN_PICTURE = 3;

export function writeResults(out: OutFolder, results: Results): void {
  const flaw = flawIn(results);
  if (flaw)
    throw new Error(
      `These results could not be read again (${flaw}), so the last sound ones are kept. This is a fault in statebench.`,
    );
  out.write("results.json", `${JSON.stringify(results)}\n`);
}

/** The files that follow from the results, by name. */
export async function reportFiles(results: Results): Promise<Record<string, string>> {
  const { loadReport, filesOf } = kindOf(results);
  const [kind, { buildReport }, { chartFile }, { renderHtml }] = await Promise.all([
    loadReport(),
    import("./report/report.ts"),
    import("./report/charts.ts"),
    import("./report/html.tsx"),
  ]);
  const id = runId(results);
  const [usual, whole] = [
    buildReport(kind, results, id),
    buildReport(kind, results, id, { chosen: idsOf(results.stores) }),
  ];
  // Markdown has no picker, so its details have every store.
  const sections = usual.sections
    .map(
      (section, place): Section => ({
        ...(section.holds ? (whole.sections[place] as Section) : section),
        holds: section.holds,
      }),
    )
    .filter(({ blocks }) => blocks.length > 0);
  const details = sections.flatMap(({ holds, ...section }) => (holds ? section : []));
  const charts = sections.flatMap(({ blocks }) => chartsIn(blocks));
  const picture = charts.filter((chart) => chart.id.startsWith("picture.")).slice(0, IN_PICTURE);
  const fileOf = (some: ChartBlock[]): string => chartFile(some, usual.source);
  return {
    "results.csv": renderCsv(results),
    ...filesOf?.(results),
    "report.md": renderMarkdown({ ...usual, sections }),
    [DETAILS_FILE]: renderMarkdown({ ...usual, title: `${usual.title}: the details`, sections: details }),
    "report.html": await renderHtml(usual, { results, id, sections: sections.map((section) => section.id) }),
    ...(picture.length > 0 && { "charts/picture.svg": fileOf(picture) }),
    ...Object.fromEntries(charts.map((chart) => [`charts/${chart.id}.svg`, fileOf([chart])])),
  };
}

export async function writeReports(out: OutFolder, results: Results): Promise<void> {
  const files = await reportFiles(results);
  for (const [name, content] of Object.entries(files)) out.write(name, content);
  out.clear(...REPORTS);
}
