import type { UserConfig } from "vite";
import { z } from "zod";
import type { Metric } from "../results/metrics.ts";
import { UsageError } from "../support/errors.ts";
import { nearest } from "./names.ts";

export const LARGEST_SIZE = 100_000;

/** The percentage by which each metric may rise before it counts as a regression. */
export type Thresholds = Partial<Record<Metric, number>>;

/** What to measure. Each key is the flag of `statebench run` that has the same name. */
export interface Config {
  /** Ids, `id@version`, files, or "all". */
  stores?: string[];
  /** Ids, files, or "all". */
  scenarios?: string[];
  operations?: string[];
  sizes?: number[];
  /** React versions, such as "18". */
  react?: string[];
  compiler?: boolean;
  baseline?: string;
  countsOnly?: boolean;
  quick?: boolean;
  skipMemory?: boolean;
  frames?: boolean;
  profile?: boolean;
  /** In percent. */
  precision?: number;
  /** Seconds for all timing rounds together. */
  maxTime?: number;
  /** Seconds that a page may take over one step. */
  timeout?: number;
  cpuThrottle?: number;
  seed?: number;
  thresholds?: Thresholds;
  /** Plugins and options for the build of every store. It has no flag. */
  vite?: UserConfig;
}

const names = z.array(z.string().min(1));
const sizeRule = `a size must be a whole number from 1 to ${LARGEST_SIZE.toLocaleString("en")}`;

const configShape = {
  stores: names,
  scenarios: names,
  operations: names,
  sizes: z.array(z.number().int(sizeRule).min(1, sizeRule).max(LARGEST_SIZE, sizeRule)),
  react: names,
  compiler: z.boolean(),
  baseline: z.string(),
  countsOnly: z.boolean(),
  quick: z.boolean(),
  skipMemory: z.boolean(),
  frames: z.boolean(),
  profile: z.boolean(),
  precision: z.number().positive().max(100),
  maxTime: z.number().positive(),
  timeout: z.number().positive().max(86_400),
  cpuThrottle: z.number().min(1).max(100),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 31 - 2),
  thresholds: z.record(z.string(), z.number().nonnegative()),
  vite: z.looseObject({ plugins: z.array(z.unknown()).optional() }),
} satisfies Record<keyof Config, z.ZodType>;

/** Checks a config, whoever wrote it. `source` says where it came from. */
export function checkConfig(config: unknown, source: string): Config {
  if (!config || typeof config !== "object" || Array.isArray(config)) {
    throw new UsageError(`${source}: expected an object, as in "export default defineConfig({ ... })".`);
  }
  const entries = Object.entries(config).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (!Object.hasOwn(configShape, key)) {
      throw new UsageError(
        `${source}: unknown key "${key}". Did you mean "${nearest(key, Object.keys(configShape))}"?`,
      );
    }
    const issue = configShape[key as keyof Config].safeParse(value).error?.issues[0];
    if (issue)
      throw new UsageError(`${source}: ${key} cannot be ${JSON.stringify(value)}: ${issue.message}.`);
  }
  return Object.fromEntries(entries);
}
