// Each option of a run is declared here, and nowhere else. Its flag, its key in a config and in run(), its place
// in the stored settings (and so in --resume) and in the command that reproduces a run all follow from this.
import type { UserConfig } from "vite";
import { z } from "zod";
import { MEMOS } from "../memo.ts";
import type { Metric } from "../metrics.ts";
import { matchName } from "../support/names.ts";
import * as parse from "./parse.ts";

/** The percentage by which each metric may rise before it counts as a regression. */
export type Thresholds = Partial<Record<Metric, number>>;

export interface Option {
  /** Its name and any value, as --help shows them. */
  flag?: string;
  help?: string;
  schema: z.ZodType;
  parse?(typed: string, earlier: never): unknown;
  /** The values that its flag is given, one flag for each. By default there is one, or a comma list. */
  write?(value: never, all: { countsOnly?: boolean }): string[];
  /** What the settings hold when it is not given. */
  fallback?: unknown;
  /** It belongs to one command or one call. */
  isNotInConfig?: true;
  isForScenariosOnly?: true;
  /** Another option, without which this one is refused, and why. */
  needs?: [key: string, reason: string];
}

const names = z.array(z.string().min(1));
const place = z.number().int().positive();
const sizeRule = `a size must be a whole number from 1 to ${parse.LARGEST_SIZE.toLocaleString("en")}`;
const LARGEST_SEED = 2 ** 31 - 2;

const selection = (flag: string, help: string) =>
  ({ flag, help, schema: names, parse: parse.list, isForScenariosOnly: true }) as const;
const reference = (flag: string, help: string) =>
  ({ flag, help, schema: z.string(), isNotInConfig: true }) as const;
const toggle = (flag: string, help: string) => ({ flag, help, schema: z.boolean() });

export const OPTIONS = {
  stores: selection("--store <list>", 'ids, id@version, files, "default" or "all"'),
  scenarios: selection("--scenario <list>", 'ids, files, "default" or "all"'),
  operations: selection("--operation <list>", "only these operations"),
  sizes: {
    ...selection("--size <list>", "sizes from 1 to 100k (default: 1000, or the scenario's own)"),
    schema: z.array(z.number().int(sizeRule).min(1, sizeRule).max(parse.LARGEST_SIZE, sizeRule)),
    parse: parse.sizes,
    // With a space after each comma, since "100,200" could be one number.
    write: (sizes: number[]) => [sizes.join(", ")],
  },
  react: selection("--react <list>", "React versions, such as 18,19"),
  memo: {
    ...selection("--memo <list>", "how components are memoized: hand (the default), none, compiler"),
    schema: z.array(z.enum(MEMOS)),
    parse: (typed: string, earlier: string[]) =>
      parse.list(typed, earlier).map((name) => matchName("way to memoize", name, MEMOS)),
  },
  compiler: {
    ...toggle("--compiler", "add React Compiler to what is memoized by hand"),
    fallback: false,
    isForScenariosOnly: true,
  },
  baseline: {
    flag: "--baseline <store>",
    help: "what the ratios are over (default: floor, or else the first store)",
    schema: z.string(),
  },
  countsOnly: { ...toggle("--counts-only", "exact counts, with no timing"), fallback: false },
  quick: { ...toggle("--quick", "rough timings, and no memory figures"), fallback: false },
  skipMemory: toggle("--skip-memory", "no memory figures"),
  frames: { ...toggle("--frames", "more samples of frame-ms, for mounts too"), fallback: false },
  profile: {
    ...toggle("--profile", "also split each cell's time, and save a .cpuprofile"),
    fallback: false,
    isForScenariosOnly: true,
  },
  /** In percent. */
  precision: {
    flag: "--precision <percent>",
    help: "stop when intervals are this narrow (default: 5)",
    schema: z.number().positive().max(100),
    parse: parse.percent,
    write: (percent: number, { countsOnly }) => (countsOnly ? [] : [String(percent)]),
  },
  /** In seconds. */
  maxTime: {
    flag: "--max-time <seconds>",
    help: "time for all timing rounds (default: 9 to 14 a comparison, at least 60)",
    schema: z.number().positive(),
    parse: parse.seconds,
  },
  /** In seconds. */
  timeout: {
    flag: "--timeout <seconds>",
    help: "when a step counts as hung",
    schema: z.number().positive().max(86_400),
    parse: parse.seconds,
  },
  cpuThrottle: {
    flag: "--cpu-throttle <n>",
    help: "slow the CPU n times while timing",
    schema: z.number().min(1).max(100),
    parse: parse.number("x", 1, 100),
    write: (times: number) => (times === 1 ? [] : [String(times)]),
    fallback: 1,
  },
  seed: {
    flag: "--seed <n>",
    help: "the seed of the data and the order of turns (default: 1)",
    schema: z.number().int().min(0).max(LARGEST_SEED),
    parse: parse.number("", 0, LARGEST_SEED),
    fallback: 1,
  },
  shard: {
    flag: "--shard <i/n>",
    help: "measure one of n shares of the comparisons",
    schema: z.object({ index: place, count: place }),
    parse: parse.shard,
    write: ({ index, count }: { index: number; count: number }) => [`${index}/${count}`],
    isNotInConfig: true,
    isForScenariosOnly: true,
  },
  against: reference("--against <git-ref>", "also measure that commit, and exit 1 on a regression"),
  journey: reference(
    "--journey <file>",
    "measure your own app: a defineJourney file, or a DevTools recording",
  ),
  /** Each is `ID=DIR_OR_URL`. */
  apps: {
    flag: "--app <id=dir-or-url>",
    help: "an app for the journey; alone, it measures load",
    schema: names,
    parse: (app, earlier: string[] = []) => [...earlier, app],
    write: (apps: string[]) => apps,
    isNotInConfig: true,
  },
  allowWrites: toggle(
    "--allow-writes",
    "let a journey's steps write to any server, each time that they are replayed",
  ),
  allowMissing: {
    ...toggle(
      "--allow-missing",
      "pass even if the base lacks a cell or is broken, and list what was skipped",
    ),
    isNotInConfig: true,
    needs: ["against", "is about a base"],
  },
  accept: {
    ...toggle("--accept", "pass this change's rises and missing verdicts as intended, but never a crash"),
    isNotInConfig: true,
    needs: ["against", "is about a base"],
  },
  /** A config's file. It is stored only if its `vite` was used, which JSON cannot hold. */
  viteFrom: reference("--config <file>", "a config file (default: statebench.config.ts, if there is one)"),
  thresholds: {
    flag: "--threshold <metric=percent>",
    help: "how far a metric may rise, such as calls=5",
    schema: z.record(z.string(), z.number().nonnegative()) as z.ZodType<Thresholds>,
    parse: parse.thresholds,
    write: (thresholds: Thresholds) => Object.entries(thresholds).map((entry) => entry.join("=")),
  },
  /** Plugins and options for the build of every store. */
  vite: {
    schema: z.looseObject({ plugins: z.array(z.unknown()).optional() }) as z.ZodType as z.ZodType<UserConfig>,
  },
} satisfies Record<string, Option>;

export type Declared = typeof OPTIONS;
export type Options = { [Key in keyof Declared]?: z.output<Declared[Key]["schema"]> };

/** What to measure. Each key is the flag of `statebench run` that has the same name. */
export type Config = {
  [Key in keyof Options as Declared[Key] extends { isNotInConfig: true } ? never : Key]: Options[Key];
};

export const ALL_OPTIONS = Object.entries(OPTIONS) as [keyof Options, Option][];

export const flagName = ({ flag = "" }: Option): string => flag.split(" ")[0] as string;

/** The arguments that give these options. */
export function flagsFor(options: Options): string[] {
  return ALL_OPTIONS.flatMap(([key, option]) => {
    const value = options[key];
    if (!option.flag || value === undefined || value === false) return [];
    if (value === true) return flagName(option);
    const values = option.write?.(value as never, options) ?? [String(value)];
    return values.filter(Boolean).flatMap((one) => [flagName(option), one]);
  });
}
