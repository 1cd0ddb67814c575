import type { Estimate } from "../../core/results/schema.ts";
import { type Block, type Report, type TableBlock, tableOf, text } from "../../report/document.ts";
import { formatCount, listOf, NONE, plural, roughly } from "../../report/format.ts";
import { type ChangedCell, causeOf, changedCells } from "./changed-cells.ts";
import { type CountChange, regressionsIn, type Verdict } from "./compare.ts";

const signed = (percent: number, digits = 1): string =>
  `${percent > 0 ? "+" : ""}${Number(percent.toFixed(digits)).toFixed(digits)}%`;

function ratioAsChange({ value, low, high }: Estimate): string {
  const digits = low !== undefined && high !== undefined && high - low < 0.02 ? 1 : 0;
  const [middle, from, to] = [value, low ?? 0, high ?? 0].map((ratio) => signed((ratio - 1) * 100, digits));
  return low === undefined ? `${middle}` : `${middle} (${from} to ${to})`;
}

function countTable(id: string, title: string, changes: readonly CountChange[]): TableBlock[] {
  const rows = changes.map((change) => {
    const { cell, metric, base, head, isInexact } = change;
    // A store with less code than floor has a negative size.
    const hasSizes = base >= 0 && head >= 0;
    return [
      cell,
      metric,
      hasSizes ? `${formatCount(base)} → ${formatCount(head)}${isInexact ? " (inexact)" : ""}` : NONE,
      hasSizes && base > 0
        ? signed(((head - base) / base) * 100)
        : `${head > base ? "+" : ""}${formatCount(head - base)}`,
      causeOf(change) || NONE,
    ];
  });
  return tableOf(id, title, ["cell", "metric", "base → head", "change", "cause"], [0, 1, 4], rows);
}

const MOST_ROWS = 10;

function changeTable(changed: readonly ChangedCell[]): Block[] {
  const rows = changed
    .slice(0, MOST_ROWS)
    .map(({ cell, outcome, words, cause }) => [outcome, cell, words, cause]);
  return [
    ...tableOf("changed", "", ["", "where", "what changed", "cause"], [0, 1, 2, 3], rows),
    ...(changed.length > MOST_ROWS
      ? [text(`And ${formatCount(changed.length - MOST_ROWS)} more, below.`)]
      : []),
  ];
}

/** What would let a change through that has not passed. `how` gives the words for using one of the two flags. */
function remediesFor(verdict: Verdict, how: Remedy): Block[] {
  const { passed, statuses, missing } = verdict;
  // A crash, or a run that did not finish, cannot be excused.
  if (
    passed ||
    statuses.some(({ regression }) => regression) ||
    missing.some(({ cells }) => cells.length === 0)
  )
    return [];
  return [
    text(
      regressionsIn(verdict) === 0 && missing.every(({ excusable }) => excusable)
        ? `If what is missing is meant to be, or this change repairs the base, ${how("allow-missing")}.`
        : `If this is intended, ${how("accept")}. That passes this one change.`,
    ),
  ];
}

export type Remedy = (flag: "allow-missing" | "accept") => string;

/** The verdict, then what changed, and every figure last. */
export function verdictReport(verdict: Verdict, how: Remedy = (flag) => `pass --${flag}`): Report {
  const { counts, times, drawnTimes, statuses, missing, passed, paired, thresholds } = verdict;
  const { compared, onlyInBase, onlyInHead, differences, notes } = verdict;
  const regressions = regressionsIn(verdict);
  const changed = changedCells(verdict);
  const allTimes = [...drawnTimes, ...times];
  const skipped = new Set(missing.flatMap(({ cells }) => cells));
  const seen =
    compared - [...skipped].filter((cell) => ![...onlyInHead, ...onlyInBase].includes(cell)).length;
  const placesThatAre = (wanted: ChangedCell["outcome"]): string[] =>
    changed.flatMap(({ cell, outcome }) => (outcome === wanted ? cell : []));
  const accepted = new Set([
    ...placesThatAre("accepted"),
    ...missing.flatMap(({ cells, isAccepted }) => (isAccepted ? cells : [])),
  ]);
  const title =
    regressions > 0
      ? `statebench: ${plural(regressions, "regression")}, in ${plural(placesThatAre("worse").length, "place")}`
      : !passed
        ? "statebench: no verdict, because the comparison is incomplete"
        : accepted.size > 0
          ? `statebench: passed, with changes accepted in ${plural(accepted.size, "place")}`
          : `statebench: ${seen > 0 ? `no regression in ${plural(seen, "cell")}` : "nothing was compared"}${skipped.size > 0 ? `, ${formatCount(skipped.size)} skipped` : ""}`;
  const timeTitle = paired
    ? `Time, measured together (it gates when the whole interval is above its limit; intervals are corrected for ${plural(allTimes.length, "figure")})`
    : "Time, from separate runs (never gates)";
  const onOneSide = (side: string, names: string[]): string[] =>
    names.length > 0 ? [`Only in the ${side} (${names.length}): ${listOf(names, 200)}`] : [];
  const remarks = [
    ...differences.map((what) => `Differs: ${what}`),
    ...onOneSide(
      "base",
      onlyInBase.filter((cell) => !skipped.has(cell)),
    ),
    ...onOneSide(
      "head",
      onlyInHead.filter((cell) => !skipped.has(cell)),
    ),
  ];

  const lead: Block[] = [
    ...changeTable(changed),
    ...missing.map(
      ({ cause, cells, isAccepted }): Block => ({
        type: "warning",
        text:
          cells.length > 0
            ? `${isAccepted ? "Accepted with no verdict:" : "Skipped"} ${listOf(cells, MOST_ROWS)}. ${cause}`
            : cause,
      }),
    ),
    ...remediesFor(verdict, how),
    ...notes.map((note): Block => ({ type: "warning", text: note })),
    ...(counts.length === 0 && seen > 0 && statuses.length === 0 && missing.length === 0
      ? [text("No count changed.")]
      : []),
  ];
  const figures: Block[] = [
    ...tableOf(
      "statuses",
      "Changes of status",
      ["cell", "base → head", "cause"],
      [0, 1, 2],
      statuses.map(({ cell, base, head, cause }) => [cell, `${base ?? "absent"} → ${head}`, cause ?? NONE]),
    ),
    ...countTable(
      "regressions",
      "Counts that rose past their threshold",
      counts.filter(({ regression, isAccepted }) => regression || isAccepted),
    ),
    ...countTable(
      "rose",
      "Counts that rose, and do not gate",
      counts.filter(({ regression, isAccepted, base, head }) => !regression && !isAccepted && head > base),
    ),
    ...countTable(
      "fell",
      "Counts that fell",
      counts.filter(({ base, head }) => head < base),
    ),
    ...tableOf(
      "times",
      timeTitle,
      ["cell", "metric", "base → head", "change", "limit", "verdict"],
      [0, 1, 5],
      allTimes.map(({ cell, metric, base, head, ratio, regression, isAccepted }) => [
        cell,
        metric,
        `${roughly(base.value)} → ${roughly(head.value)}`,
        ratioAsChange(ratio),
        paired && thresholds[metric] !== undefined ? `+${thresholds[metric]}%` : NONE,
        regression ? "regression" : isAccepted ? "accepted" : NONE,
      ]),
    ),
    ...(remarks.length > 0 ? [{ type: "list", items: remarks } satisfies Block] : []),
  ];
  const rest: Block[] = figures.length > 0 ? [{ type: "fold", title: "Every figure", blocks: figures }] : [];
  return { title, lead: [...lead, ...rest], sections: [] };
}
