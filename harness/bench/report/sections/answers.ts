// A finding for each screen, and for each stream.

import type { Memo } from "../../../core/memo.ts";
import { groupBy, slug } from "../../../core/results/keys.ts";
import { type Basis, byScenario, isTimed } from "../../../core/results/summary.ts";
import { type Block, type Finding, text } from "../../../report/document.ts";
import { roughly } from "../../../report/format.ts";
import { capitalized, variantWords } from "../../../report/names.ts";
import { mainOperation } from "../../plan/main-operation.ts";
import type { Table } from "../../results.ts";
import { memoizationFinding, type Pair } from "../findings/memoization.ts";
import { streamFinding } from "../findings/stream.ts";
import { isTyping, typingFinding } from "../findings/typing.ts";
import { updateFinding } from "../findings/update.ts";
import { headlineOf } from "../headlines.ts";
import { basisOf } from "../judge.ts";
import { memoizationOf, operationWords, screenTitle } from "../names.ts";
import { byVariant, memoIn, variantOf } from "../variants.ts";

const WARMED: Record<Basis, string> = {
  "input-ms": "",
  "early-ms": "",
  "frame-ms": " (on a warmed page)",
  "update-ms": " (script time alone, on a warmed page)",
};

/** It names the operation, unless that is the scenario's first update. */
function titleOf(table: Table): string {
  const { scenarioInfo, operationInfo, rows } = table;
  const isUsual =
    isTyping(table) ||
    (operationInfo.kind === "update" && operationInfo === mainOperation(scenarioInfo.operations));
  const react = variantOf(table)?.react;
  return `${screenTitle(table)}${react ? `, on ${variantWords({ react })}` : ""}${isUsual ? "" : `: ${operationWords(table)}`}${rows.some(isTimed) ? WARMED[basisOf([table])] : ""}`;
}

/** The tables of one scenario that its findings rest on: the main operation, and then any other that is a stream. */
function answeredIn(tables: readonly Table[]): Table[] {
  const main = headlineOf(tables);
  const others = tables.filter((table) => table !== main && table.size === main.size);
  const typing = isTyping(main) ? undefined : others.find(isTyping);
  return [main, ...others.filter((table) => table.operationInfo.kind === "stream" || table === typing)];
}

export const isPlayed = ({ operationInfo, rows }: Table): boolean =>
  operationInfo.kind === "stream" && rows.some(isTimed);

/** The operations of typing on a table's screen. */
export const typingBeside = ({ scenario, size }: Table, all: readonly Table[]): Table[] =>
  all.filter((table) => table.scenario === scenario && table.size === size && isTyping(table));

function findingsOfVariant(screen: readonly Table[], order: number): [Finding, Table][] {
  return answeredIn(screen).flatMap((table, place): [Finding, Table][] => {
    const { scenario, operation } = table;
    const [opening, ...rest] = isPlayed(table)
      ? streamFinding(table)
      : isTyping(table)
        ? typingFinding(typingBeside(table, screen))
        : place === 0
          ? updateFinding(table)
          : [];
    const variant = order === 0 ? [] : [`react-${variantOf(table)?.react}`];
    const id = `finding.${slug([scenario, ...(place === 0 ? [] : [operation]), ...variant].join("/"))}`;
    return opening
      ? [[{ type: "finding", id, title: titleOf(table), opening, text: rest.join(" ") }, table]]
      : [];
  });
}

/** A screen's tables for each React: those of each way to memoize, first the one that has findings of its own. */
const byReact = (screen: readonly Table[]): Table[][][] => [
  ...groupBy(byVariant(screen), ([first]) => variantOf(first as Table)?.react ?? "").values(),
];

/** For each screen on each React: its findings, each with the table that it rests on. */
export const findingsWithTables = (tables: readonly Table[]): [Finding, Table][][] =>
  byScenario(tables).flatMap((screen) =>
    byReact(screen).map(([usual = []], order) => findingsOfVariant(usual, order)),
  );

const OPENINGS: Record<Memo, string> = {
  hand: "With memo by hand",
  none: "With no memo",
  compiler: "Under React Compiler",
};

/** A comparison that was measured in several ways to memoize. */
export interface Variation {
  /** In each of them, the usual one first. */
  tables: [Table, ...Table[]];
  title: string;
  /** One for each of the others. */
  findings: { memo: Memo; differs: boolean; text: string }[];
}

export function variationsIn(all: readonly Table[]): Variation[] {
  return byScenario(all)
    .flatMap(byReact)
    .flatMap(([usual = [], ...others]) =>
      answeredIn(usual).flatMap((table, place): Variation | [] => {
        const found = others.flatMap((variant) => {
          const pairs = variant.flatMap((other): Pair[] =>
            usual.flatMap((one) =>
              one.name === other.name && one.size === table.size ? [[one, other]] : [],
            ),
          );
          const main = pairs.find(([one]) => one === table);
          if (!main || (place > 0 && !isPlayed(table))) return [];
          const { differs, says } = memoizationFinding(
            main,
            place === 0 ? pairs.filter((pair) => pair !== main) : [],
          );
          const [memo, [first, ...rest]] = [memoIn(main[1]), says];
          const text = [`${OPENINGS[memo]}, ${first}.`, ...rest.map((more) => `${capitalized(more)}.`)].join(
            " ",
          );
          return { other: main[1], memo, differs, text };
        });
        return found.length > 0
          ? { tables: [table, ...found.map(({ other }) => other)], title: titleOf(table), findings: found }
          : [];
      }),
    );
}

/** A finding that is read, or copied, alone says what it holds for. */
export const withMemoization = (finding: Finding, tables: readonly Table[]): Finding => ({
  ...finding,
  title: `${finding.title}; ${memoizationOf(tables)}`,
});

function onMemoization(tables: readonly Table[]): Block[] {
  const all = variationsIn(tables);
  const [only] = all.length === 1 ? all : [];
  const items = all.flatMap(({ title, findings }) =>
    findings.map(({ text }) => (only ? text : `${title}. ${text}`)),
  );
  return items.length > 0
    ? [{ type: "list", title: `${only ? `${only.title}, memoized` : "Memoized"} in other ways:`, items }]
    : [];
}

export const answers = (tables: readonly Table[]): Block[] => [
  ...findingsWithTables(tables)
    .flat()
    .map(([finding, table]) => withMemoization(finding, [table])),
  ...onMemoization(tables),
];

/** Rounds that are this many times apart met the machine at different speeds. */
const MUCH_CHANGED = 1.3;

export function speedNote(tables: readonly Table[]): Block[] {
  const changes = tables.map((table) => {
    const levels = table.pairing("early-ms")?.levels ?? [1];
    return Math.max(...levels) / Math.min(...levels);
  });
  const most = Math.max(1, ...changes);
  return most >= MUCH_CHANGED
    ? [
        text(
          `The machine's speed varied ${roughly(most)}-fold during the run. Milliseconds follow that. Ratios move far less.`,
        ),
      ]
    : [];
}

/** For a terminal: a list for each kit, since those stand at different times. */
export function shortAnswers(tables: readonly Table[]): Block[] {
  const found = findingsWithTables(tables).flat();
  const lists = [...groupBy(found, ([, { scenarioInfo }]) => scenarioInfo.kit ?? "").values()].map(
    (ofKit, place): Block => ({
      type: "list",
      title: place === 0 ? `For components ${memoizationOf(ofKit.map(([, table]) => table))}:` : undefined,
      items: ofKit.map(([{ title, opening, text }]) => `${title}. ${opening} ${text}`.trim()),
    }),
  );
  return [...lists, ...onMemoization(tables)];
}
