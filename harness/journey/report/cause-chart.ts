// The picture of a journey: the causes that started the most renders.

import { groupBy, slug } from "../../core/results/keys.ts";
import type { Cause } from "../../core/results/schema.ts";
import { byScenario } from "../../core/results/summary.ts";
import { type Bar, barChart, shorten } from "../../report/charts.ts";
import { colourOf } from "../../report/colours.ts";
import type { ChartBlock } from "../../report/document.ts";
import { formatCount } from "../../report/format.ts";
import type { Table } from "../results.ts";

const MOST_CAUSES = 8;

/** A long label loses its middle. Causes that would then look the same go by their lines, or else get numbers. */
function labelled<One extends Cause>(causes: readonly One[]): [label: string, cause: One][] {
  const isTwice = (label: string, all: string[]): boolean => all.indexOf(label) !== all.lastIndexOf(label);
  const names = causes.map(({ source, kind }) => shorten(`${source} (${kind})`));
  const lines = causes.map(({ where, kind }, at) =>
    where && isTwice(names[at] as string, names)
      ? shorten(`${where.split("/").at(-1)} (${kind})`)
      : (names[at] as string),
  );
  return lines.map((label, at) => [
    isTwice(label, lines) ? `${label}, no. ${at + 1}` : label,
    causes[at] as One,
  ]);
}

/** Loading mounts everything, which would dwarf the steps. It is shown only where there are none. */
export function causeCharts(tables: readonly Table[]): ChartBlock[] {
  return byScenario(tables).flatMap((steps): ChartBlock[] => {
    const actions = steps.filter(({ operationInfo }) => operationInfo.kind !== "mount");
    const found = (actions.length > 0 ? actions : steps).flatMap(({ operation, rows }) =>
      rows.flatMap(({ store, cell }) =>
        store.baseOf
          ? []
          : (cell.counts?.causes ?? []).map((cause) => ({ ...cause, app: store.id, operation })),
      ),
    );
    const apps = groupBy(found, ({ app }) => app);
    const largest = [...apps.values()].flatMap((causes) =>
      causes.toSorted((a, b) => b.renders - a.renders).slice(0, Math.ceil(MOST_CAUSES / apps.size)),
    );
    if (largest.length === 0) return [];
    const counts = ({ renders, idle }: Cause): string[] => [renders, idle].map(formatCount);
    const bars = [
      ...groupBy(largest, ({ app, operation }) => (apps.size > 1 ? `${app}: ${operation}` : operation)),
    ].flatMap(([heading, causes]): Bar[] => [
      { label: "", colour: "none", heading, columns: [] },
      ...labelled(causes).map(([label, cause]) => ({
        label,
        colour: colourOf(cause.app),
        estimate: { value: cause.renders },
        columns: counts(cause),
      })),
    ]);
    const id = `picture.${slug((steps[0] as Table).scenario)}`;
    const title = "What started the most renders";
    return [
      {
        type: "chart",
        id,
        title,
        caption: "An idle render changed nothing in the DOM.",
        draw: () =>
          barChart(
            title,
            "renders",
            ["renders", "idle"],
            bars,
            false,
            Math.max(...largest.map(({ renders }) => renders)),
          ),
        table: {
          type: "table",
          id: `table.${id}`,
          title,
          columns: ["app", "step", "kind", "source", "renders", "idle-renders"],
          wordColumns: [0, 1, 2, 3],
          rows: largest.map((cause) => [
            cause.app,
            cause.operation,
            cause.kind,
            cause.source,
            ...counts(cause),
          ]),
        },
      },
    ];
  });
}
