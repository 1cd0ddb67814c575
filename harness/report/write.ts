import { isJourneyIn } from "../results/keys.ts";
import { type OutFolder, REPORTS } from "../results/out-folder.ts";
import { flawIn } from "../results/read.ts";
import type { Results } from "../results/schema.ts";
import { renderCauses, renderCsv, renderWhatIf } from "./csv.ts";
import { chartsIn } from "./document.ts";
import { renderHtml } from "./html.tsx";
import { renderMarkdown } from "./markdown.ts";
import { standalone } from "./standalone-svg.ts";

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
  // The chart library takes longer to load than most commands take to run. React must not be loaded
  // late in this way: a build sets NODE_ENV, and its development and production parts would be mixed.
  const [{ buildReport }, { sideBySide }] = await Promise.all([import("./report.ts"), import("./charts.ts")]);
  const report = buildReport(results);
  const charts = report.sections.flatMap(({ blocks }) => chartsIn(blocks));
  const picture = charts.filter(({ verdict }) => verdict);
  return {
    "results.csv": renderCsv(results),
    ...(isJourneyIn(results) && { "causes.csv": renderCauses(results) }),
    ...(results.whatIf && { "what-if.csv": renderWhatIf(results) }),
    "report.md": renderMarkdown(report),
    "report.html": await renderHtml(report, results),
    ...(picture.length > 0 && { "charts/picture.svg": standalone(sideBySide(picture)) }),
    ...Object.fromEntries(charts.map(({ id, svg }) => [`charts/${id}.svg`, standalone(svg)])),
  };
}

export async function writeReports(out: OutFolder, results: Results): Promise<void> {
  const files = await reportFiles(results);
  out.clear(...REPORTS);
  for (const [name, content] of Object.entries(files)) out.write(name, content);
}
