// What to use, for each kind of screen and each way to memoize.
import type { Memo } from "../../../core/memo.ts";
import { unique } from "../../../core/results/keys.ts";
import { byScenario } from "../../../core/results/summary.ts";
import { type Link, type TableBlock, tableOf } from "../../../report/document.ts";
import { NONE, roughly } from "../../../report/format.ts";
import { MEMO_WORDS, nameOf, openingWith } from "../../../report/names.ts";
import { cellId } from "../../../report/sections/tables.ts";
import type { Row, Table } from "../../results.ts";
import { costsBeside } from "../advice/advice.ts";
import { weigh } from "../advice/options.ts";
import { completed, type Question } from "../advice/question.ts";
import { isInTransition } from "../findings/typing.ts";
import { screenTitle } from "../names.ts";
import { byVariant, memoIn } from "../variants.ts";

function decisionOf(tables: readonly Table[], question: Question): string | Link {
  const weighed = weigh({ tables }, question);
  if (!weighed?.best || weighed.size !== question.size) return NONE;
  const { store, ms } = weighed.best;
  const row = tables
    .filter((table) => table.operation === question.operation && table.size === question.size)
    .flatMap(({ rows }) => rows)
    .find((one) => one.store === store) as Row;
  const costs = costsBeside(weighed).map((cost) => cost.join(" "));
  const others = weighed.judged.length > 1 ? "The others take about as long" : undefined;
  return {
    text: `${openingWith(store, nameOf(store))}: ${roughly(ms.value)} ms`,
    to: cellId(row),
    note: costs.length > 0 ? `Others: ${costs.join("; ")}` : others,
  };
}

export function decisionTable(all: readonly Table[]): TableBlock[] {
  const screens = byScenario(all).flatMap((screen) => {
    const transitions = screen.some(isInTransition);
    const question = completed(screen, { scenario: screen[0]?.scenario as string, transitions });
    const table = screen.find(
      ({ operation, size }) => operation === question.operation && size === question.size,
    );
    return table ? { screen, question, table } : [];
  });
  const memos = unique<Memo>(
    byVariant(screens.map(({ table }) => table)).flatMap((tables) => tables.map(memoIn)),
  );
  const how = ({ transitions, rate }: Question): string =>
    transitions ? ", in startTransition" : rate === 60 ? ", 60 updates a second" : "";
  return tableOf(
    "table.decisions",
    "What to use: the simplest approach that fits a frame, or else that no other surely beats.",
    ["Screen", ...memos.map((memo) => `With ${MEMO_WORDS[memo]}`)],
    [0, 1, 2, 3],
    screens.map(({ screen, question, table }) => [
      screenTitle(table) + how(question),
      ...memos.map((memo) => decisionOf(screen, { ...question, memo })),
    ]),
  );
}
