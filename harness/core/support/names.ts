import { closest } from "fastest-levenshtein";
import { UsageError } from "./errors.ts";

const simplify = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");

export function nearest(name: string, known: readonly string[]): string {
  const simple = simplify(name);
  const containing = known.filter((other) => simple.length >= 3 && simplify(other).includes(simple));
  return closest(simple, containing.length > 0 ? containing : known);
}

export function findName(typed: string, known: readonly string[]): string | undefined {
  return known.find((name) => name === typed) ?? known.find((name) => simplify(name) === simplify(typed));
}

/** The known name that someone meant, whatever its case; or an error with the nearest one. */
export function matchName(kind: string, typed: string, known: readonly string[]): string {
  const found = findName(typed, known);
  if (found !== undefined) return found;
  const hint =
    known.length > 0
      ? `Did you mean "${nearest(typed, known)}"? The choices are: ${known.join(", ")}.`
      : "There are none.";
  throw new UsageError(`Unknown ${kind} "${typed}". ${hint}`);
}

export const isFileName = (name: string): boolean =>
  /^(\.{1,2}[/\\]|[/\\]|[a-z]:[/\\])|\.[cm]?[jt]sx?$/i.test(name);

/** A store as typed, split into itself and its companions. A path may hold a plus sign of its own. */
export const splitStore = (typed: string): string[] =>
  typed.split(/@file:|\.[cm]?[jt]sx?(\+|$)/.test(typed) ? /\+(?=(?:@[\w.-]+\/)?[\w.-]+@)/ : "+");
