// What becomes of the server's HTML when state changes during hydration.

import { describeFailure } from "../../../core/results/failures.ts";
import { groupBy, thatApply } from "../../../core/results/keys.ts";
import type { HydrationFinding } from "../../../core/results/schema.ts";
import { type Finding, type TableBlock, tableOf } from "../../../report/document.ts";
import { formatCount, listOf, NONE } from "../../../report/format.ts";
import type { Named } from "../../../report/names.ts";
import { capitalized, labelOf } from "../../../report/names.ts";
import type { Hydrated } from "../../page/protocol.ts";
import { familiesOf } from "../names.ts";

const OUTCOMES: Record<Hydrated["outcome"], string> = {
  kept: "kept",
  waits: "kept; change waits",
  fallback: "fallback",
  error: "error",
};

export const isKept = ({ outcome }: Hydrated): boolean => outcome === "kept" || outcome === "waits";

const asStore = ({ store, ...naming }: HydrationFinding): Named => ({ id: store, ...naming });

/** What is true of a store, to follow "the server's list". Undefined if it was not hydrated. */
function fateOf({ cases }: HydrationFinding): string | undefined {
  if (!cases) return undefined;
  const { shown, notShown } = cases;
  if (isKept(shown.atOnce) && isKept(shown.inTransition)) return "is kept";
  const loss =
    shown.atOnce.outcome === "fallback"
      ? "gives way to its fallback"
      : "is made again after a hydration error";
  const conditions = thatApply([
    isKept(notShown.atOnce) && " if its rows show that state",
    isKept(shown.inTransition) && ", unless the change is in startTransition",
  ]);
  return loss + conditions.join("");
}

/** Those that were hydrated and can be recommended. A sentence is for one React. */
const comparable = (all: readonly HydrationFinding[]): HydrationFinding[] =>
  all.filter(
    ({ cases, listing, variant }) =>
      cases && !listing?.isMistake && variant?.react === all[0]?.variant?.react,
  );

const fates = (all: readonly HydrationFinding[]): [fate: string, names: string[]][] =>
  [...groupBy(comparable(all), (finding) => fateOf(finding) as string)]
    .sort(([a], [b]) => a.length - b.length)
    .map(([fate, some]) => [fate, familiesOf(some.map(asStore), comparable(all).map(asStore))]);

/** Empty if no store was rendered on the server. */
export function hydrationSentences(all: readonly HydrationFinding[]): string[] {
  const clauses = fates(all).map(([fate, names]) => `with ${listOf(names)}, it ${fate}`);
  const react = all[0]?.variant?.react;
  const leaking = all.filter(({ isIsolated }) => isIsolated === false).map((one) => labelOf(asStore(one)));
  return thatApply([
    clauses.length > 0 &&
      `When state changes before the server's list has hydrated${react ? `, on React ${react}` : ""}: ${clauses.join("; ")}.`,
    leaking.length > 0 && `With ${listOf(leaking)}, two requests at once see each other's state.`,
  ]);
}

function outcomeOf({ cases }: HydrationFinding, way: "atOnce" | "inTransition"): string {
  if (!cases) return NONE;
  const [shown, notShown] = [cases.shown[way], cases.notShown[way]];
  return OUTCOMES[shown.outcome] + (!isKept(shown) && isKept(notShown) ? ", if rows show it" : "");
}

const BRIEF = ["store", "set at once", "in a transition"];
const briefRow = (one: HydrationFinding): string[] => [
  labelOf(asStore(one)),
  outcomeOf(one, "atOnce"),
  outcomeOf(one, "inTransition"),
];

export const hydrationTable = (all: readonly HydrationFinding[]): TableBlock[] =>
  tableOf(
    "table.hydration",
    "What becomes of the server's list",
    [...BRIEF, "two requests", "renders", "with the change"],
    [0, 1, 2, 3],
    all
      .filter(({ isIsolated }) => isIsolated !== undefined)
      .map((one) => [
        ...briefRow(one),
        one.isIsolated ? "kept apart" : "SHARE STATE",
        ...[one.cases?.unchanged, one.cases?.shown.atOnce].map((way) =>
          way ? formatCount(way.renders) : NONE,
        ),
      ]),
  );

export const hydrationFailures = (all: readonly HydrationFinding[]): string[] =>
  all.flatMap(({ store, status, failure }) =>
    failure ? `${store}, on a server (${status}): ${describeFailure(failure)}` : [],
  );

/** The stores that have no row in that table. */
export function notHydrated(all: readonly HydrationFinding[]): string[] {
  const without = all.filter(({ status, isIsolated }) => status === "ok" && isIsolated === undefined);
  return thatApply([
    without.length > 0 &&
      `Not checked, since they have no form that is made for each request: ${listOf(
        without.map((one) => labelOf(asStore(one))),
        without.length,
      )}.`,
    ...hydrationFailures(all),
  ]);
}

export function hydrationCard(all: readonly HydrationFinding[]): Finding[] {
  const sentences = hydrationSentences(all);
  if (sentences.length === 0) return [];
  const [, keeping] = fates(all).find(([fate]) => fate === "is kept") ?? [];
  const hydrated = comparable(all);
  const table: TableBlock = {
    type: "table",
    id: "table.picture.hydration",
    title: "What becomes of the server's list",
    columns: BRIEF,
    wordColumns: [0, 1, 2],
    rows: [...groupBy(hydrated, (one) => briefRow(one).slice(1).join()).values()].map((alike) => [
      capitalized(listOf(familiesOf(alike.map(asStore), hydrated.map(asStore)))),
      ...briefRow(alike[0] as HydrationFinding).slice(1),
    ]),
  };
  return [
    {
      type: "finding",
      id: "finding.hydration",
      title: "Server rendering: a saved theme is restored while the page hydrates",
      heading: keeping
        ? `The server's HTML stays with ${listOf(keeping, 3)}`
        : "A change during hydration can cost the server's HTML",
      text: sentences.join(" "),
      table,
    },
  ];
}
