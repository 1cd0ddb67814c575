import path from "node:path";
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Bundle } from "../../core/build/bundle.ts";
import { APP, HARNESS, ownerOf, packageOf } from "../../core/build/owners.ts";
import type { Failure } from "../../core/results/schema.ts";
import { cached } from "../../core/support/cache.ts";
import { isWithin, packageRoot, slashed } from "../../core/support/paths.ts";

const traced = new WeakMap<Bundle, TraceMap>();
const lineStarts = new WeakMap<Bundle, number[]>();

/** The source of a place in a bundle. Lines count from 1 and columns from 0. */
function sourceAt(bundle: Bundle, line: number, column: number): { file: string; line: number } | undefined {
  if (!bundle.map || line < 1 || column < 0) return undefined;
  const map = cached(traced, bundle, () => new TraceMap(bundle.map as string));
  let found = originalPositionFor(map, { line, column });
  if (found.source === null) found = originalPositionFor(map, { line, column, bias: LEAST_UPPER_BOUND });
  return found.source === null ? undefined : { file: found.source, line: found.line };
}

export function ownerAt(bundle: Bundle, line: number, column: number): string {
  const source = sourceAt(bundle, line, column);
  return source ? ownerOf(source.file) : HARNESS;
}

export function ownerAtOffset(bundle: Bundle, offset: number): string {
  const starts = cached(lineStarts, bundle, () => [
    0,
    ...Array.from(bundle.code.matchAll(/\n/g), ({ index }) => index + 1),
  ]);
  // By halves, since every function that was called is looked up in a bundle of many thousand lines.
  let [index, past] = [0, starts.length];
  while (past - index > 1) {
    const middle = (index + past) >> 1;
    if ((starts[middle] as number) <= offset) index = middle;
    else past = middle;
  }
  return ownerAt(bundle, index + 1, offset - (starts[index] as number));
}

/** A file's name for people, with nothing in it that is particular to one machine. */
export function displayPath(file: string, project: string = process.cwd()): string {
  const owner = packageOf(file);
  if (owner) return owner.name + file.slice(owner.folder.length);
  return slashed(path.relative(isWithin(packageRoot, file) ? packageRoot : project, file));
}

/** A production build of React gives only a number. These are the ones that stores tend to meet. */
const REACT_ERRORS: Record<string, string> = {
  130: "Element type is invalid",
  185: "Maximum update depth exceeded",
  300: "Rendered fewer hooks than expected",
  301: "Too many re-renders",
  310: "Rendered more hooks than during the previous render",
  321: "Invalid hook call",
};

/** An error's message, and the source lines of its stack: the app's if it has any. */
export function explainError(bundle: Bundle, error: { message: string; stack?: string }): Failure {
  const frames = Array.from(error.stack?.matchAll(/bundle\.js:(\d+):(\d+)/g) ?? []).flatMap(
    ([, line, column]) => sourceAt(bundle, Number(line), Number(column) - 1) ?? [],
  );
  const own = frames.filter(({ file }) => ownerOf(file) === APP);
  const at = (own.length > 0 ? own : frames.filter(({ file }) => ownerOf(file) !== HARNESS))
    .slice(0, 3)
    .map(({ file, line }) => `${displayPath(file)}:${line}`);
  const meaning = REACT_ERRORS[/^(?:Error: )?Minified React error #(\d+)/.exec(error.message)?.[1] ?? ""];
  return { message: meaning ? `${meaning}. ${error.message}` : error.message, ...(at.length > 0 && { at }) };
}
