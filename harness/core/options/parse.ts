// Values as people type them.
import { existsSync } from "node:fs";
import { InvalidArgumentError } from "commander";

export const LARGEST_SIZE = 100_000;

function items(typed: string): string[] {
  const found = typed
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (found.length === 0) throw new InvalidArgumentError("It names nothing.");
  return found;
}

/** A comma list, which a repeated flag adds to. A file may have a comma in its name. */
export function list(typed: string, earlier: string[] = []): string[] {
  return [...earlier, ...(typed.includes(",") && existsSync(typed) ? [typed] : items(typed))];
}

export function size(typed: string): number {
  if (/^\d{1,3}([.,]\d{3})+$/.test(typed.trim())) {
    throw new InvalidArgumentError(
      `"${typed}" is ambiguous. For one size, write ${typed.replace(/[.,]/g, "")}.`,
    );
  }
  const [, digits, unit = ""] =
    /^(-?\d+(?:\.\d+)?)\s*([km]?)$/i.exec(typed.trim().replace(/(?<=\d)_(?=\d)/g, "")) ?? [];
  const value = Number(`${digits}${{ k: "e3", m: "e6" }[unit.toLowerCase()] ?? ""}`);
  if (!Number.isInteger(value))
    throw new InvalidArgumentError(`"${typed}" is not a whole number. Write a size such as 500 or 10k.`);
  if (value < 1 || value > LARGEST_SIZE)
    throw new InvalidArgumentError(`A size must be from 1 to ${LARGEST_SIZE.toLocaleString("en")}.`);
  return value;
}

export function sizes(typed: string, earlier: number[] = []): number[] {
  // "1,000" and "2,500" read as one number or as two. "100,500" cannot be one: it is above the limit.
  const grouped = /(?<![\d.])(\d{1,3}),(\d{3})(?![\d.k])/gi;
  for (const [both, before = "", after = ""] of typed.matchAll(grouped)) {
    if (after.startsWith("0") || (both === typed.trim() && Number(before + after) <= LARGEST_SIZE)) {
      throw new InvalidArgumentError(
        `"${both}" is ambiguous, because a comma also separates sizes. Write ${before}${after} for one size, or a space after the comma for two.`,
      );
    }
  }
  return [...earlier, ...items(typed).map(size)];
}

/** A number within bounds, with its unit or without: "3%", "60s", "4x". */
export function number(unit: string, least: number, most: number): (typed: string) => number {
  return (typed) => {
    const digits = typed
      .trim()
      .toLowerCase()
      .replace(new RegExp(`\\s*${unit}$`), "");
    const value = /^\d*\.?\d+$/.test(digits) ? Number(digits) : Number.NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
    return value;
  };
}

export const percent = number("%", 0.1, 100);
export const seconds = number("s", 0.1, 86_400);

export function shard(typed: string): { index: number; count: number } {
  const [index = 0, count = 0] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(typed)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InvalidArgumentError("Write I/N with I from 1 to N, such as 2/4.");
  return { index, count };
}

export function thresholds(typed: string, earlier: Record<string, number> = {}): Record<string, number> {
  const entries = items(typed).map((item) => {
    const [metric, limit] = item.split("=");
    if (!metric || limit === undefined)
      throw new InvalidArgumentError("Write METRIC=PERCENT, such as calls=5.");
    return [metric, number("%", 0, 1e6)(limit)];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}
