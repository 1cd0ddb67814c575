// How precise a run is, said once.

import { median } from "simple-statistics";
import { commandFor } from "../../../core/options/settings.ts";
import { unique } from "../../../core/results/keys.ts";
import { byScenario } from "../../../core/results/summary.ts";
import { type Block, text } from "../../../report/document.ts";
import { roughly, shellCommand } from "../../../report/format.ts";
import { approachOf } from "../../../report/names.ts";
import { ROUGH_MARGIN } from "../../../report/sections/tables.ts";
import { WIDTH } from "../../../report/terminal.ts";
import type { Results, Row, Settings, Table } from "../../results.ts";
import { isTyping } from "../findings/typing.ts";
import { headlineOf } from "../headlines.ts";

/** One comparison alone, and where their ids are enough to name them, only the two stores of one ratio. */
function narrowed(results: Results, settings: Settings, table: Table, { store }: Row): Settings {
  const pair = unique([
    settings.baseline,
    settings.react.length > 1 || settings.memo ? store.id : approachOf(store),
  ]);
  const isNarrower = results.comparisons.length > 1 || settings.quick || settings.stores.length > 2;
  // One of a default run's further variants.
  const memo = settings.memo ? undefined : store.variant?.memo;
  return {
    ...settings,
    stores: pair.every((id) => settings.stores.includes(id)) ? pair : settings.stores,
    memo: memo ? [memo] : settings.memo,
    scenarios: table.scenarioInfo.kit ? [table.scenario] : settings.scenarios,
    operations: [table.operation],
    sizes: [table.size],
    quick: false,
    profile: false,
    shard: undefined,
    maxTime: isNarrower ? undefined : Math.max(60, 4 * Math.ceil(results.timingSeconds)),
  };
}

/** Broken before a flag, where a line would be too long. */
function commandLines(args: readonly string[]): string {
  const lines = ["statebench"];
  for (const [index, arg] of args.entries()) {
    const rest = shellCommand(args.slice(index, index + 2));
    if (arg.startsWith("--") && `${lines.at(-1)} ${rest}`.length > WIDTH - 4) lines.push(" ");
    lines[lines.length - 1] += ` ${shellCommand([arg])}`;
  }
  return lines.join(" \\\n");
}

export const NARROW = " To narrow it:";

/** Of the figures that the findings use. */
export function precisionBlocks(results: Results, tables: readonly Table[]): Block[] {
  const { settings } = results;
  const all = byScenario(tables)
    .map(headlineOf)
    // A finding on typing rests on counts.
    .filter((table, _, headlines) => !isTyping(table) || headlines.every(isTyping))
    .flatMap((table) => table.rows.flatMap((row) => (row.precision ? { table, row, ...row.precision } : [])))
    .sort((a, b) => b.margin - a.margin);
  const [widest] = all;
  if (!settings || !widest) return [];
  const written = (margin: number): string =>
    margin > ROUGH_MARGIN ? "rough" : `within ±${roughly(margin)}%`;
  const subject = results.stores.length > 1 ? "ratio" : "time";
  const usual = `The ${results.against ? "" : "findings' "}typical ${subject} is ${written(median(all.map(({ margin }) => margin)))}`;
  if (widest.margin <= settings.precision)
    return [text(`${usual}, and all are within ±${settings.precision}%.`)];
  const least = all.length > 1 ? `, and the least precise is ${written(widest.margin)}` : "";
  return [
    {
      type: "code",
      language: "sh",
      title: `${usual}${least}.${NARROW}`,
      text: commandLines(commandFor(narrowed(results, settings, widest.table, widest.row))),
    },
  ];
}
