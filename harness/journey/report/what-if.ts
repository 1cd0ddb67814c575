// Which of an app's contexts are worth changing, and the simplest way.

import { FRAME_MS } from "../../core/metrics.ts";
import { ALL_CONTEXTS, groupBy, slug, unique } from "../../core/results/keys.ts";
import type { WhatIf } from "../../core/results/schema.ts";
import type { Block } from "../../report/document.ts";
import { formatCount, listOf, NONE, plural, roughly } from "../../report/format.ts";
import type { Results } from "../results.ts";
import { contextWords } from "./causes.ts";
import { type Saving, savingsOf } from "./savings.ts";

/** Less than half a frame is not worth a change of code. */
const WORTH_MS = FRAME_MS / 2;
/** Changing all contexts is mentioned if the best one alone gives less than this share of that. */
const NEARLY = 0.9;
const MOST_SENTENCES = 3;

/** All but the first come from the trials of older runs. */
const STATUSES: Record<Exclude<WhatIf["status"], "ok">, string> = {
  "all-needed": "no saving: every reader needs it",
  "changes-screen": "no saving: the screen ends otherwise without its readers",
  unsteady: "could not be tried: the screen has other elements in each visit",
  unreachable: "could not be tried: its readers are new in this step, or in another tab or frame",
  unsupported: "could not be tried: React renders its readers even when they are unsubscribed",
  "not-tried": "not tried: out of time",
};

const isAll = ({ cause }: Saving): boolean => cause.source === ALL_CONTEXTS;
const isTheApps = ({ cause, fixAt }: Saving): boolean => !cause.isInLibrary || !!fixAt;
const savedRenders = ({ before, renders = before }: Saving): number => before - renders;
const isEstimated = ({ savedMs }: Saving): boolean => savedMs !== undefined;

/** Whether most of the saving rests on renders that may be needed. */
const isDoubtful = (saving: Saving): boolean =>
  saving.before - (saving.mostRenders ?? 0) < savedRenders(saving) / 2;
const isWorth = (saving: Saving): boolean =>
  !!saving.saved && saving.saved.value >= WORTH_MS && (saving.saved.low ?? 1) > 0 && !isDoubtful(saving);
const isOpen = (saving: Saving): boolean =>
  !["ok", "all-needed", "changes-screen"].includes(saving.status) ||
  (savedRenders(saving) > 0 && (saving.saved?.high ?? saving.saved?.value ?? WORTH_MS) >= WORTH_MS);
/** A saving of a few renders is left to the table. */
const isSizeable = (saving: Saving): boolean =>
  isTheApps(saving) && savedRenders(saving) >= saving.before / 10;

function fixOf(saving: Saving): string {
  const { fix, fixAt, keys } = saving;
  // Material UI 5.18 copies even a memoized theme.
  if (fixAt)
    return `memoize what ${fixAt} hands to the provider, and if that is not enough, the provider's element`;
  const [it, its] = isAll(saving) ? ["them", "each"] : ["it", "its"];
  return {
    memoize: `memoize ${its} value, and the functions in it`,
    "own-provider": `move ${its} state out of the component that lays out the page, into a provider that takes children`,
    split: keys
      ? `give ${listOf(keys, 6)} a context of ${keys.length > 1 ? "their" : "its"} own`
      : "split it",
    selectors: `move ${it} to a store, and read ${it} with selectors`,
  }[fix ?? "selectors"];
}

function timeOf({ saved }: Saving): string {
  if (!saved) return NONE;
  const { value, low, high } = saved;
  if (low !== undefined && high !== undefined)
    return `${roughly(value)} ms (${roughly(low)} to ${roughly(high)})`;
  return value < 1 ? "under 1 ms" : `${roughly(Math.round(value))} ms`;
}

function whatItSaves(saving: Saving): string {
  const { saved, before, mostRenders } = saving;
  const least = mostRenders === undefined ? "" : `${formatCount(before - mostRenders)} to `;
  const renders = `${least}${formatCount(savedRenders(saving))} of ${plural(before, "render")}`;
  if (!saved) return `${renders}, which were not timed`;
  if (isEstimated(saving)) return `${renders}, and ${timeOf(saving)} by estimate`;
  return `${renders} and ${(saved.low ?? 0) > 0 ? timeOf(saving) : `no measurable time (${roughly(Math.max(0, saved.high ?? 0))} ms at most)`}`;
}

function sentencesOn(saving: Saving): string {
  const subject = isAll(saving)
    ? "the app's contexts together"
    : contextWords(saving.cause) + (saving.cause.under ? "," : "");
  return [
    `In "${saving.operation}", changing ${subject} would save ${whatItSaves(saving)}.`,
    isDoubtful(saving) &&
      "It is the lower figure if components need to render without new data, as for a mutated object or an effect with no dependency list.",
    isTheApps(saving) ? `The simplest fix: ${fixOf(saving)}.` : "Only that library can change it.",
  ]
    .filter(Boolean)
    .join(" ");
}

function readerWords({ reader, operation }: Saving): string[] {
  return reader
    ? [
        `In "${operation}", ${reader.name}${reader.where ? ` (${reader.where})` : ""} needs the new value, and takes ${plural(reader.renders, "render")} below it along. A store would not spare those: read the value further down, or memoize its children.`,
      ]
    : [];
}

function headlineOf(best: readonly Saving[], all: readonly Saving[]): string {
  const namesOf = (some: readonly Saving[]): string =>
    listOf(
      unique(
        some.filter(isTheApps).map((each) => (isAll(each) ? "the contexts together" : each.cause.source)),
      ),
    );
  const [worth, open] = [namesOf(best.filter(isWorth)), namesOf(all.filter(isOpen))];
  if (worth) return `Worth changing: ${worth}.`;
  if (open) return `No context was shown to be worth changing. Not settled: ${open}.`;
  if (best.some(isSizeable)) return "Renders can be saved, but under half a frame of time on this machine.";
  return `None of the app's ${all.every(isTheApps) ? "" : "own "}contexts is worth moving to a store.`;
}

/** All contexts together are shown only where that saves more than one alone. */
function worthShowing(all: readonly Saving[]): Saving[] {
  const isMatched = (together: Saving): boolean =>
    all.some(
      (one) =>
        !isAll(one) &&
        !one.cause.isInLibrary &&
        one.operation === together.operation &&
        savedRenders(one) >= NEARLY * savedRenders(together),
    );
  return all.filter((each) => !isAll(each) || !isMatched(each));
}

function findingFor(app: string, all: readonly Saving[], title: string): Block {
  const rank = (a: Saving, b: Saving): number =>
    Number(isWorth(b)) - Number(isWorth(a)) ||
    Number(isTheApps(b)) - Number(isTheApps(a)) ||
    savedRenders(b) - savedRenders(a);
  const saving = all.filter((each) => savedRenders(each) > 0).toSorted(rank);
  const best = [...groupBy(saving, ({ cause }) => `${cause.source} ${cause.where}`).values()].map(
    ([first]) => first as Saving,
  );
  const shown = best.filter((each) => isWorth(each) || isSizeable(each));
  const heaviestFirst = all.toSorted((a, b) => (b.reader?.renders ?? 0) - (a.reader?.renders ?? 0));
  return {
    type: "finding",
    id: `what-if.${slug(app)}`,
    title,
    opening: headlineOf(best, all),
    text: [
      ...shown.slice(0, MOST_SENTENCES).map(sentencesOn),
      ...heaviestFirst.slice(0, 1).flatMap(readerWords),
    ].join("\n"),
  };
}

const byApp = (results: Results): [string, Saving[]][] =>
  [...groupBy(savingsOf(results), ({ store }) => store)].map(([app, all]) => [app, worthShowing(all)]);

/** An app gets none if no context changed that it could do something about. */
export function whatIfFindings(results: Results): Block[] {
  const isAlone = results.stores.filter(({ baseOf }) => !baseOf).length === 1;
  return byApp(results)
    .filter(([, all]) => all.some(isTheApps))
    .map(([app, all]) =>
      findingFor(app, all, isAlone ? "Would a store help?" : `Would a store help the app "${app}"?`),
    );
}

export function whatIfTables(results: Results): Block[] {
  return byApp(results).map(([app, all]) => ({
    type: "table",
    id: `table.what-if.${slug(app)}`,
    title: `What changing each context of the app "${app}" would save`,
    columns: [
      "step",
      "context",
      "renders",
      all.some(isEstimated) ? "time saved (estimate)" : "time saved",
      "fix",
    ],
    wordColumns: [0, 1, 4],
    rows: all.map((saving) => {
      const { operation, cause, status, before, renders, mostRenders, fix, needed } = saving;
      const left = [renders, mostRenders].flatMap((count) => (count === undefined ? [] : formatCount(count)));
      const result =
        status !== "ok"
          ? STATUSES[status]
          : savedRenders(saving) > 0
            ? (fix?.replace("-", " ") ?? "the library's")
            : "no saving alone";
      return [
        operation,
        cause.source,
        formatCount(before) + (left.length > 0 ? ` → ${left.join("–")}` : ""),
        savedRenders(saving) > 0 ? timeOf(saving) : NONE,
        result + (needed ? `; needed though idle: ${listOf(needed)}` : ""),
      ];
    }),
  }));
}
