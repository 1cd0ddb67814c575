// Whether Context is good enough for a screen, in which form, and where that stops being true.
import { groupBy, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Estimate, StoreInfo } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import { areDrawn, budgetMs, CLOSE_TO_LEADER, screenOf, surelyMissesFrames, timeOf } from "../budget.ts";
import { listOf, roughly } from "../format.ts";

/** How one form of Context does on one screen. */
interface Record {
  store: StoreInfo;
  isAlwaysQuick: boolean;
  /** Among its updates that are not fine, the slowest that surely misses frames, or else the slowest. */
  worst?: { operation: string; time: Estimate; missesFrames: boolean; isSurelyBehind: boolean };
}

export interface Verdict {
  headline: string;
  detail: string;
  /** The form that it speaks of. */
  form: StoreInfo;
  /** Why that form is fine, if it is: it is within the budget, or no other approach does much better. */
  fine?: "quick" | "close";
  /** Beside a form that is fine: a sentence on those that are not. */
  slowForms?: string;
}

export const ranked = ({ rows }: Table): Row[] => rows.filter(({ rank }) => rank !== undefined);

const updatesOf = (tables: readonly Table[]): Table[] =>
  tables.filter((table) => table.operationInfo.kind !== "mount" && ranked(table).length > 0);

/** Context as React ships it, with no library. */
const isPlainContext = ({ group, packages }: StoreInfo): boolean =>
  group === "context" &&
  Object.keys(packages).every((name) => /^(react|react-dom|scheduler|react-compiler-runtime)$/.test(name));

/** A sure miss is worse than a longer time that may be noise. */
const mildestFirst = (a: Record["worst"], b: Record["worst"]): number =>
  Number(a?.missesFrames) - Number(b?.missesFrames) || (a?.time.value ?? 0) - (b?.time.value ?? 0);

/** The forms that have a time for every update of a screen, simplest first. */
function recordsOf(updates: readonly Table[]): Record[] {
  const isDrawn = areDrawn(updates);
  const time = (row: Row): Estimate => timeOf(row, isDrawn) as Estimate;
  const forms = unique(updates.flatMap(ranked).map(({ store }) => store)).filter(isPlainContext);
  return forms
    .sort((a, b) => a.effort - b.effort)
    .flatMap((store) => {
      const cells = updates.flatMap((table) => {
        const row = ranked(table).find((entry) => entry.store === store);
        const others = ranked(table).filter((entry) => !isPlainContext(entry.store));
        if (!row) return [];
        const isQuick = (time(row).high ?? time(row).value) <= budgetMs(isDrawn);
        const close =
          others.length > 0 ? CLOSE_TO_LEADER * Math.min(...others.map((other) => time(other).value)) : 0;
        return {
          operation: table.operation,
          time: time(row),
          isQuick,
          isFine: isQuick || time(row).value <= close,
          missesFrames: surelyMissesFrames(row, isDrawn),
          isSurelyBehind: (time(row).low ?? time(row).value) > close,
        };
      });
      const [worst] = cells.filter(({ isFine }) => !isFine).sort((a, b) => mildestFirst(b, a));
      return cells.length < updates.length
        ? []
        : { store, isAlwaysQuick: cells.every(({ isQuick }) => isQuick), worst };
    });
}

/** A form that only keeps up may miss frames itself, so the others are named for being surely slower. */
function besides(fine: Record, records: readonly Record[]): string | undefined {
  const slow = records.flatMap(({ store, worst }) =>
    worst?.missesFrames && (fine.isAlwaysQuick || worst.isSurelyBehind)
      ? `${store.id} (${roughly(worst.time.value)} ms)`
      : [],
  );
  if (slow.length === 0) return undefined;
  return fine.isAlwaysQuick
    ? `Frames are missed by ${listOf(slow)}.`
    : `It may miss frames, but keeps up with the best, unlike ${listOf(slow)}.`;
}

/** For the tables of one scenario at one size. */
export function contextVerdict(tables: readonly Table[]): Verdict | undefined {
  const updates = updatesOf(tables);
  const isDrawn = areDrawn(updates);
  const records = recordsOf(updates);

  const fine = records.find(({ worst }) => !worst);
  if (fine) {
    const limit = isDrawn ? "is drawn within a frame" : "takes at most half a frame, before layout and paint";
    const others = besides(fine, records);
    return {
      headline: `Context is fine as ${fine.store.id}`,
      detail: `With it, every measured update ${limit}${fine.isAlwaysQuick ? "" : ", or takes at most a quarter more than with the best other approach"}.${others ? ` ${others}` : ""}`,
      form: fine.store,
      fine: fine.isAlwaysQuick ? "quick" : "close",
      slowForms: others,
    };
  }

  const [best] = records.sort((a, b) => mildestFirst(a.worst, b.worst));
  if (!best?.worst) return undefined;
  const { value, low, high } = best.worst.time;
  const interval = low === undefined || high === undefined ? "" : ` (${roughly(low)} to ${roughly(high)})`;
  const finding = best.worst.missesFrames
    ? "misses frames"
    : value > FRAME_MS
      ? "may miss frames"
      : value > budgetMs(isDrawn)
        ? "leaves little room"
        : "needs more rounds to be called fine";
  return {
    form: best.store,
    headline: `Context ${finding}, even as ${best.store.id}`,
    detail: `That is its best form here, and takes ${roughly(value)} ms${interval} for ${best.worst.operation}, ${isDrawn ? "drawn" : "before layout and paint"}.`,
  };
}

/** Where the same run shows a form missing frames with real components: in this scenario's twin, if it can. */
export function failsWithComponents(
  form: StoreInfo,
  scenario: string,
  all: readonly Table[],
): string | undefined {
  const real = updatesOf(all).filter(({ scenarioInfo }) => scenarioInfo.twinOf);
  const isTwin = ([table]: Table[]): number => Number(table?.scenarioInfo.twinOf === scenario);
  const screens = [...groupBy(real, (table) => `${table.scenario}/${table.size}`).values()].sort(
    (a, b) => isTwin(b) - isTwin(a) || (a[0]?.size ?? 0) - (b[0]?.size ?? 0),
  );
  for (const updates of screens) {
    const worst = recordsOf(updates).find(({ store }) => store === form)?.worst;
    const [table] = updates as [Table];
    if (worst?.missesFrames)
      return `But it misses frames in ${table.scenario}, at ${screenOf(table, table.size)} (${roughly(worst.time.value)} ms).`;
  }
  return undefined;
}
