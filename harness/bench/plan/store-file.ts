// What a store's file says about its own build, which must be known before it can be built.
import { UsageError } from "../../core/support/errors.ts";
import { readSource } from "../../core/support/paths.ts";

export interface Needs {
  /** From `export const buildPlugins = [...]`. */
  plugins?: string[];
  /** The files of built-in stores that it imports, without their extensions. */
  derivesFrom: string[];
}

export function needsOf(file: string, shownAs: string): Needs {
  const source = readSource(file);
  const derivesFrom = Array.from(
    source.matchAll(/\bfrom\s*["']statebench\/stores\/([\w/-]+)/g),
    ([, name = ""]) => name,
  );
  const list = /^export const buildPlugins\b[^=]*=([^;]*?\]|.*)/m.exec(source)?.[1];
  if (list === undefined) return { derivesFrom };
  const entry = /(["'])((?:babel|vite):.+?)\1/g;
  if (!/^\s*\[[\s,]*\]$/.test(list.replace(entry, "")))
    throw new UsageError(
      `${shownAs}: buildPlugins must be a plain list of strings, such as ["babel:NAME", "vite:NAME"].`,
    );
  return { derivesFrom, plugins: Array.from(list.matchAll(entry), ([, , spec = ""]) => spec) };
}
