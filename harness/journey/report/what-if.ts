// Which of an app's contexts are worth moving, and the simplest way.

import { FRAME_MS } from "../../../contracts/metrics.ts";
import { type Block, text } from "../../report/document.ts";
import { formatCount, listOf, NONE, roughly } from "../../report/format.ts";
import { groupBy, slug, unique } from "../../results/keys.ts";
import type { Results, WhatIf } from "../../results/schema.ts";
import { contextWords } from "./causes.ts";
import { type Saving, savingsOf } from "./savings.ts";

/** Less than half a frame is not worth a change of code. */
const WORTH_MS = FRAME_MS / 2;

const FIXES: Record<NonNullable<WhatIf["fix"]>, string> = {
  memoize: "memoize its value",
  split: "split it, since its idle readers use only what stayed the same",
  selectors: "move it to a store with selectors",
};

const STATUSES: Record<Exclude<WhatIf["status"], "ok">, string> = {
  "all-needed": "no saving: every reader needs it",
  "changes-screen": "no saving: the screen ends otherwise without its readers",
  unsteady: "cannot be tried: the screen has other elements in each visit",
  unreachable: "cannot be tried: its readers are new in this step, or in another tab or frame",
  unsupported: "cannot be tried: React renders its readers even when they are unsubscribed",
  "not-tried": "not tried: out of time",
};

const savedRenders = ({ before, renders = before }: Saving): number => before - renders;
const isWorth = ({ savedMs }: Saving): boolean =>
  !!savedMs && savedMs.value >= WORTH_MS && (savedMs.low ?? 0) > 0;
const mayBeWorth = (saving: Saving): boolean =>
  !isWorth(saving) &&
  savedRenders(saving) > 0 &&
  (saving.savedMs?.high ?? Number.POSITIVE_INFINITY) >= WORTH_MS;

function timeOf({ savedMs }: Saving): string {
  if (savedMs?.low === undefined || savedMs.high === undefined) return NONE;
  return `${roughly(savedMs.value)} ms (${roughly(savedMs.low)} to ${roughly(savedMs.high)})`;
}

function whatItSaves(saving: Saving): string {
  const { savedMs, operation, before } = saving;
  const renders = `${formatCount(savedRenders(saving))} of ${formatCount(before)} renders`;
  if (!savedMs) return `in "${operation}" it would save ${renders}, which were not timed`;
  const time =
    (savedMs.low ?? 0) > 0
      ? timeOf(saving)
      : `no measurable time (${roughly(Math.max(0, savedMs.high ?? 0))} ms at most)`;
  return `in "${operation}" it would save ${renders} and ${time}`;
}

const fixOf = ({ cause, fix }: Saving): string =>
  cause.isInLibrary
    ? `It belongs to ${cause.library}, so that is where it can be changed.`
    : `The simplest fix: ${FIXES[fix ?? "selectors"]}.`;

const capitalized = (words: string): string => words.replace(/^./, (first) => first.toUpperCase());

function headlineOf(best: readonly Saving[], all: readonly Saving[]): string {
  const worth = best.filter(isWorth);
  const own = worth.filter(({ cause }) => !cause.isInLibrary).map(({ cause }) => cause.source);
  if (own.length > 0) return `Worth changing: ${listOf(own)}.`;
  const isOpen = ({ status }: Saving): boolean => !["ok", "all-needed", "changes-screen"].includes(status);
  const open = all.filter((saving) => !saving.cause.isInLibrary && (isOpen(saving) || mayBeWorth(saving)));
  if (open.length > 0)
    return `No context was shown to be worth moving. Not settled: ${listOf(unique(open.map(({ cause }) => cause.source)))}.`;
  return `None of the app's ${all.some(({ cause }) => cause.isInLibrary) ? "own " : ""}contexts is worth moving to a store.`;
}

const MOST_SENTENCES = 4;

function findingFor(app: string, all: readonly Saving[], title: string): Block {
  const rank = (a: Saving, b: Saving): number =>
    Number(isWorth(b)) - Number(isWorth(a)) ||
    (isWorth(a) ? (b.savedMs?.value ?? 0) - (a.savedMs?.value ?? 0) : savedRenders(b) - savedRenders(a));
  const saving = all.filter((each) => savedRenders(each) > 0).toSorted(rank);
  const best = [...groupBy(saving, ({ cause }) => `${cause.source} ${cause.where}`).values()].map(
    ([first]) => first as Saving,
  );
  const lines = best
    .slice(0, MOST_SENTENCES)
    .map(
      (each) =>
        `${capitalized(contextWords(each.cause))}: ${whatItSaves(each)}.${isWorth(each) ? ` ${fixOf(each)}` : ""}`,
    );
  const untried = all.filter(({ status }) => status === "not-tried").length;
  const isUnsure = untried > 0 || all.some(mayBeWorth);
  return {
    type: "finding",
    id: `what-if.${slug(app)}`,
    title,
    opening: headlineOf(best, all),
    text: [
      ...(lines.length > 0
        ? lines
        : [all.length > 0 ? "No trial saved a render." : "No context started a render in any step."]),
      isUnsure &&
        `${untried > 0 ? `Not tried: ${untried} of ${all.length}. ` : ""}A longer --max-time tries more, and narrows the times.`,
      "This is the most that selectors could save, on this machine. Trials play the steps against the app's server, as any journey does.",
    ]
      .filter(Boolean)
      .join("\n"),
  };
}

export function whatIfFindings(results: Results): Block[] {
  const apps = results.whatIf
    ? results.stores.filter(
        ({ baseOf, id }) => !baseOf && results.cells.some(({ store, counts }) => store === id && counts),
      )
    : [];
  const all = savingsOf(results);
  return apps.map(({ id }) =>
    findingFor(
      id,
      all.filter(({ store }) => store === id),
      apps.length > 1 ? `Would a store help the app "${id}"?` : "Would a store help?",
    ),
  );
}

/** `most` leaves out the smallest. what-if.csv has them all. */
export function whatIfTables(results: Results, most = Number.POSITIVE_INFINITY): Block[] {
  return [...groupBy(savingsOf(results), ({ store }) => store)].flatMap(([app, all]): Block[] => [
    {
      type: "table",
      id: `table.what-if.${slug(app)}`,
      title: `Each context of the app "${app}" without its idle readers`,
      columns: ["step", "context", "renders", "time saved", "result"],
      wordColumns: [0, 1, 4],
      rows: all.slice(0, most).map((saving) => {
        const { operation, cause, status, before, renders, fix, needed } = saving;
        const result =
          status !== "ok"
            ? STATUSES[status]
            : savedRenders(saving) > 0
              ? (fix ?? "")
              : "no saving: other causes render them";
        return [
          operation,
          cause.source,
          formatCount(before) + (renders === undefined ? "" : ` → ${formatCount(renders)}`),
          timeOf(saving),
          result + (needed ? `; needed though idle: ${listOf(needed)}` : ""),
        ];
      }),
    },
    ...(all.length > most ? [text(`And ${formatCount(all.length - most)} more, in what-if.csv.`)] : []),
  ]);
}
