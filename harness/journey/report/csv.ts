import type { Estimate } from "../../core/results/schema.ts";
import { mapEstimate } from "../../core/stats/estimate.ts";
import { csvOf } from "../../report/csv.ts";
import type { Results } from "../results.ts";
import { savingsOf } from "./savings.ts";
import { fixesOf } from "./work-list.ts";

function renderCauses({ cells }: Results): string {
  const rows = cells
    .filter(({ status }) => status === "ok")
    .flatMap((cell) =>
      (cell.counts?.causes ?? []).map((cause) => ({ ...cell, ...cause, "idle-renders": cause.idle })),
    );
  return csvOf(rows, ["kind", "source", "renders", "idle-renders", "where"]);
}

const renderFixes = (results: Results): string =>
  csvOf(
    fixesOf(results).map((fix) => ({
      ...fix,
      ms: Number(fix.ms.toFixed(1)),
      ...(fix.leastRenders !== undefined && { low: fix.leastRenders, high: fix.renders }),
    })),
    ["fix", "component", "where", "renders", "low", "high", "ms"],
  );

/** A context that has no figures has one row, with its status. */
function renderWhatIf(results: Results): string {
  const rows = savingsOf(results).flatMap(
    ({ scenario, operation, store, cause, status, renders, mostRenders, frameMs, ratio }) => {
      const key = { scenario, operation, store, source: cause.source, status };
      const rounded = (estimate?: Estimate): Estimate | undefined =>
        estimate && mapEstimate(estimate, (value) => Number(value.toPrecision(4)));
      const figures = {
        renders: { value: renders, ...(mostRenders && { low: renders, high: mostRenders }) },
        "frame-ms": rounded(frameMs),
        "update-ratio": rounded(ratio),
      };
      if (status !== "ok") return [key];
      return Object.entries(figures).flatMap(([metric, figure]) =>
        figure ? { ...key, metric, ...figure } : [],
      );
    },
  );
  return csvOf(rows, ["source", "metric", "value", "low", "high", "status"]);
}

export const csvFiles = (results: Results): Record<string, string> => ({
  "causes.csv": renderCauses(results),
  ...(results.fixes && { "fixes.csv": renderFixes(results) }),
  ...(results.whatIf && { "what-if.csv": renderWhatIf(results) }),
});
