import { ReportPage, type Run } from "./client/report-page.tsx";
import { pack } from "./packing.ts";
import { renderPage } from "./page.tsx";
import type { RunReport } from "./report.ts";

/** The page as it opens, which needs no JavaScript. Its script then draws the same, and all the rest on demand. */
export function renderHtml(report: RunReport, run: Run): Promise<string> {
  return renderPage({
    title: `statebench: ${report.title}`,
    body: (
      <div id="report">
        <ReportPage run={run} report={report} opened={[]} />
      </div>
    ),
    data: { run: pack(run) },
    script: report.kind.script,
  });
}
