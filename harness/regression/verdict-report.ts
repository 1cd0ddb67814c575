import type { Block, Report, TableBlock } from "../report/document.ts";
import { text } from "../report/document.ts";
import { formatCount, formatValue, listOf, NONE, plural } from "../report/format.ts";
import type { Estimate } from "../results/schema.ts";
import { type CountChange, regressionsIn, type Verdict } from "./compare.ts";

const signed = (percent: number, digits = 1): string =>
  `${percent > 0 ? "+" : ""}${Number(percent.toFixed(digits)).toFixed(digits)}%`;

function ratioAsChange({ value, low, high }: Estimate): string {
  const digits = low !== undefined && high !== undefined && high - low < 0.02 ? 1 : 0;
  const [middle, from, to] = [value, low ?? 0, high ?? 0].map((ratio) => signed((ratio - 1) * 100, digits));
  return low === undefined ? `${middle}` : `${middle} (${from} to ${to})`;
}

function table(
  id: string,
  title: string,
  columns: string[],
  wordColumns: number[],
  rows: string[][],
): TableBlock[] {
  return rows.length > 0 ? [{ type: "table", id, title, columns, wordColumns, rows }] : [];
}

function countTable(id: string, title: string, changes: readonly CountChange[]): TableBlock[] {
  const rows = changes.map(({ cell, metric, base, head, causes, startedBy, isInexact }) => [
    cell,
    metric,
    `${formatCount(base)} → ${formatCount(head)}${isInexact ? " (inexact)" : ""}`,
    base === 0 ? NONE : signed(((head - base) / Math.abs(base)) * 100),
    [causes.slice(0, 3).join(", "), startedBy?.slice(0, 2).join(", ")]
      .filter(Boolean)
      .join("; started by ") || NONE,
  ]);
  return table(id, title, ["cell", "metric", "base → head", "change", "cause"], [0, 1, 4], rows);
}

export function verdictReport(verdict: Verdict): Report {
  const {
    compared,
    counts,
    times,
    statuses,
    paired,
    thresholds,
    onlyInBase,
    onlyInHead,
    differences,
    notes,
    missing,
    passed,
  } = verdict;
  const regressions = regressionsIn(verdict);
  const skipped = new Set(missing.flatMap(({ cells }) => cells));
  const seen = compared - [...skipped].filter((cell) => !onlyInHead.includes(cell)).length;
  const title =
    regressions > 0
      ? `statebench: ${plural(regressions, "regression")}`
      : !passed
        ? "statebench: no verdict, because the comparison is incomplete"
        : `statebench: ${seen > 0 ? `no regression in ${plural(seen, "cell")}` : "nothing was compared"}${skipped.size > 0 ? `, ${formatCount(skipped.size)} skipped` : ""}`;
  const timeTitle = paired
    ? `Time, measured together (gates when the whole interval is above +${thresholds["update-ms"]}%; intervals are corrected for ${plural(times.length, "cell")})`
    : "Time, from separate runs (never gates)";
  const onOneSide = (side: string, names: string[]): string[] =>
    names.length > 0 ? [`Only in the ${side} (${names.length}): ${listOf(names, 200)}`] : [];
  const remarks = [
    ...differences.map((what) => `Differs: ${what}`),
    ...onOneSide("base", onlyInBase),
    ...onOneSide(
      "head",
      onlyInHead.filter((cell) => !skipped.has(cell)),
    ),
  ];

  const lead: Block[] = [
    ...missing.map(
      ({ cause, cells }): Block => ({
        type: "warning",
        text: cells.length > 0 ? `Skipped ${listOf(cells, 200)}. ${cause}` : cause,
      }),
    ),
    ...(!passed && regressions === 0 && missing.every(({ excusable }) => excusable)
      ? [text("If this change adds what is missing or repairs the base, pass --allow-missing.")]
      : []),
    ...notes.map((note): Block => ({ type: "warning", text: note })),
    ...table(
      "statuses",
      "Changes of status",
      ["cell", "base → head", "cause"],
      [0, 1, 2],
      statuses.map(({ cell, base, head, cause }) => [cell, `${base ?? "absent"} → ${head}`, cause ?? NONE]),
    ),
    ...countTable(
      "regressions",
      "Counts that rose past their threshold",
      counts.filter(({ regression }) => regression),
    ),
    ...countTable(
      "rose",
      "Counts that rose, and do not gate",
      counts.filter(({ regression, base, head }) => !regression && head > base),
    ),
    ...countTable(
      "fell",
      "Counts that fell",
      counts.filter(({ base, head }) => head < base),
    ),
    ...(counts.length === 0 && seen > 0 ? [text("No count changed.")] : []),
    ...table(
      "times",
      timeTitle,
      ["cell", "update-ms", "change", "verdict"],
      [0, 3],
      times.map(({ cell, base, head, ratio, regression }) => [
        cell,
        `${formatValue(base)} → ${formatValue(head)}`,
        ratioAsChange(ratio),
        regression ? "regression" : NONE,
      ]),
    ),
    ...(remarks.length > 0 ? [{ type: "list", items: remarks } satisfies Block] : []),
  ];
  return { title, lead, sections: [] };
}
