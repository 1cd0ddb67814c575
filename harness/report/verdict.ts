// Judgements in plain words.
import { median } from "simple-statistics";
import { storeCatalog } from "../../stores/catalog.ts";
import { groupBy, unique } from "../results/keys.ts";
import type { Estimate, StoreInfo } from "../results/schema.ts";
import type { Table } from "../results/summary.ts";
import { formatCount, listOf, roughly } from "./format.ts";
import { BASES, INP_MS, type Judgement, LONG_TASK_MS } from "./judge.ts";

/** "100 lines of Material UI" */
export function screenOf({ scenarioInfo, kit }: Table, size: number): string {
  return `${formatCount(size)} ${scenarioInfo.sizeMeans}${kit ? ` of ${kit}` : ""}`;
}

export const namesOf = (some: readonly { store: StoreInfo }[], most = Number.POSITIVE_INFINITY): string =>
  listOf(
    some.map(({ store }) => store.id),
    most,
  );

/** "3.4 to 5", or one figure if both ends read alike. */
export function spanOf(times: readonly Estimate[], write = roughly): string {
  const values = times.map(({ value }) => value);
  return unique([Math.min(...values), Math.max(...values)].map(write)).join(" to ");
}

export const isList = ({ kit, scenarioInfo }: Table): boolean =>
  kit !== undefined && ["lines", "fields", "quotes"].includes(scenarioInfo.sizeMeans);

/** The words for the group that a store belongs to on this screen, if it belongs to one. */
export function groupOf({ id, group }: StoreInfo, table: Table): string | undefined {
  if (group === "external") return "with a store";
  if (group === "legacy") return "with a legacy store";
  const { described } =
    storeCatalog.find((entry) => entry.id === id.split("@")[0] && entry.group === group) ?? {};
  return isList(table) ? described?.inList : described?.elsewhere;
}

/** Up to this many approaches are each given their own figure. */
const MOST_NAMED = 3;

/** So is one that takes this many times its group's median, since the group's range would then describe it alone. */
const OUTLYING = 3;

/** What an update takes with each group of approaches, slowest first. */
export function timesOf(judged: readonly Judgement[], table: Table): string {
  const wordsFor = ({ store, ms }: Judgement): string => {
    const group = groupOf(store, table);
    const peers = judged.filter((other) => groupOf(other.store, table) === group);
    const isTypical = ms.value <= OUTLYING * median(peers.map((peer) => peer.ms.value));
    return (judged.length > MOST_NAMED && isTypical && group) || `with ${store.id}`;
  };
  const parts = [...groupBy(judged.toReversed(), wordsFor)].map(([words, members], place) => {
    const firsts = members.flatMap(({ firstMs }) => firstMs ?? []);
    const first = firsts.length > 0 ? ` (${spanOf(firsts)}${place === 0 ? " the first time" : ""})` : "";
    return `${spanOf(members.map(({ ms }) => ms))} ms ${words}${first}`;
  });
  const basis = judged[0]?.basis ?? "early-ms";
  const caveat = basis === "early-ms" ? "" : ` These are times ${BASES[basis]}.`;
  return `An update takes ${listOf(parts, Number.POSITIVE_INFINITY)}.${caveat} A frame is 17 ms.`;
}

/** How bad a miss is, if it has a name. */
export const missOf = ({ value }: Estimate): string | undefined =>
  value >= INP_MS ? "a poor INP" : value >= LONG_TASK_MS ? "a long task" : undefined;

/** Such as "over a frame, and a long task (50 ms or more)". */
function fitOf({ fit, ms }: Judgement): string {
  if (fit !== "over") return fit === "within" ? "within a frame" : "too close to call";
  const miss = missOf(ms);
  return `over a frame${miss ? `, and ${miss} (${ms.value >= INP_MS ? INP_MS : LONG_TASK_MS} ms or more)` : ""}`;
}

const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

/** Who is over a frame, who is too close to call, and that the rest are within it. */
export function standingOf(judged: readonly Judgement[], mostNames?: number): string {
  const [fastest, slowest] = [judged[0], judged.at(-1)];
  if (!fastest || !slowest) return "";
  if (fastest === slowest) return `${fastest.store.id} is ${fitOf(fastest)}.`;
  const isAlike = unique(judged.map(fitOf)).length === 1;
  const some = (fit: Judgement["fit"]): Judgement[] => judged.filter((entry) => entry.fit === fit).reverse();
  const named = [...groupBy([...some("over"), ...some("too-close")], fitOf)].map(
    ([words, members]) => `${capitalized(words)}: ${namesOf(members, mostNames)}.`,
  );
  const every = `Every approach is ${isAlike ? fitOf(fastest) : "over a frame"}`;
  if (some("over").length === judged.length) {
    const ends = [fastest, slowest].map(({ store, ms }) => `${roughly(ms.value)} ms with ${store.id}`);
    const worse = isAlike ? [] : named.filter((sentence) => !sentence.startsWith("Over a frame:"));
    return [`${every}, from ${ends.join(" to ")}.`, ...worse].join(" ");
  }
  if (isAlike) return `${every}.`;
  const within = some("within");
  const rest =
    within.length > MOST_NAMED ? "The rest are within a frame." : `Within a frame: ${namesOf(within)}.`;
  return [...named, ...(within.length > 0 ? [rest] : [])].join(" ");
}

/** How a group of approaches stands, such as "within a frame, or too close to call". */
export function fitOfGroup(judged: readonly Judgement[]): string {
  // A miss is named only if every member's is that bad, so the fastest of each fit speaks for it.
  const fastest = [...groupBy(judged, ({ fit }) => fit).values()].map(([first]) => first as Judgement);
  return fastest.map(fitOf).join(", or ");
}
