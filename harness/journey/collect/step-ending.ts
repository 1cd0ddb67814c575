// How a step ends: at which path, and whether the screen has changed. Less work is no gain if the step now does something else.
import { groupBy, unique } from "../../core/results/keys.ts";
import type { Cell } from "../results.ts";

type Ending = NonNullable<Cell["ending"]>;
export type ScreenChange = Ending["screenChanges"][number];

const BY_SIZE: ScreenChange[] = ["nothing", "markup", "text"];
const ID = "*";

/** Within the app that is served at `address`, with any route in the fragment, and without a query. */
export function pathIn(url: string, address: string): string {
  const [{ origin, pathname, hash }, app] = [new URL(url), new URL(address)];
  const route = /^#!?\/[^?&=]*/.exec(hash)?.[0] ?? "";
  if (origin !== app.origin) return origin + pathname + route;
  const base = app.pathname.replace(/[^/]*$/, "");
  return `/${pathname.slice(pathname.startsWith(base) ? base.length : 1).replace(/\/$/, "")}${route}`;
}

const mayBeId = (segment = ""): boolean => segment === ID || /\d/.test(segment);

/** A segment is an id if each visit had its own, or if it varies and always has a digit. */
function withoutIds(paths: readonly string[]): string[] {
  const split = paths.map((path) => path.split("/"));
  return [...groupBy(split, ({ length }) => length).values()].flatMap((same) => {
    const isId = (place: number): boolean => {
      const values = unique(same.map((segments) => segments[place]));
      return values.length > 1 && (values.length === paths.length || values.every(mayBeId));
    };
    return unique(same.map((segments) => segments.map((one, place) => (isId(place) ? ID : one)).join("/")));
  });
}

export const endingOf = (visits: readonly { path: string; screenChange: ScreenChange }[]): Ending => ({
  paths: withoutIds(visits.map(({ path }) => path)).sort(),
  screenChanges: BY_SIZE.filter((change) => visits.some(({ screenChange }) => screenChange === change)),
});

function isSamePath(a: string, b: string): boolean {
  const [ours, theirs] = [a.split("/"), b.split("/")];
  const agree = (one: string, other?: string): boolean =>
    one === other || ((one === ID || other === ID) && mayBeId(one) && mayBeId(other));
  return ours.length === theirs.length && ours.every((segment, place) => agree(segment, theirs[place]));
}

/** Why the figures of two versions of a step cannot be held against each other, if they cannot. */
export function whyUnlike(base: Cell, head: Cell): string | undefined {
  if (head.isNeverIdle && !base.isNeverIdle)
    return "The step no longer goes quiet. If that is meant, give the step an `until`.";
  const [before, after] = [base.ending, head.ending];
  if (!before || !after) return undefined;
  const other = after.paths.find((path) => !before.paths.some((known) => isSamePath(known, path)));
  if (other) return `The step now ends at ${other}, and not at ${before.paths.join(" or ")}.`;
  const [least = "nothing", most = "text"] = [before.screenChanges[0], after.screenChanges.at(-1)];
  return BY_SIZE.indexOf(most) < BY_SIZE.indexOf(least)
    ? `The step no longer changes ${most === "nothing" ? "" : "any text on "}the screen.`
    : undefined;
}
