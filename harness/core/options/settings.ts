// The options as a run stores them: checked, and with their defaults filled in.

import { z } from "zod";
import { UsageError } from "../support/errors.ts";
import { ALL_OPTIONS, type Declared, flagName, flagsFor, type Options } from "./table.ts";
import { checkThresholds } from "./thresholds.ts";

/** Every stored run has these. A new option is optional, so that earlier runs still open. */
const REQUIRED = [
  "stores",
  "scenarios",
  "operations",
  "sizes",
  "react",
  "compiler",
  "baseline",
  "countsOnly",
  "quick",
  "frames",
  "profile",
  "precision",
  "cpuThrottle",
  "seed",
] as const;

/** An address may hold secrets, and a plugin is code. */
const STORED = ALL_OPTIONS.filter(([key]) => key !== "apps" && key !== "vite");

type Shape = {
  [Key in Exclude<keyof Declared, "apps" | "vite">]: Key extends (typeof REQUIRED)[number]
    ? Declared[Key]["schema"]
    : z.ZodOptional<Declared[Key]["schema"]>;
};

const shape = Object.fromEntries(
  STORED.map(([key, { schema }]) => [key, REQUIRED.some((one) => one === key) ? schema : schema.optional()]),
) as Shape;

export const scenarioSettingsSchema = z.object(shape).omit({ journey: true });

/** Its apps are its `stores`. */
export const journeySettingsSchema = scenarioSettingsSchema
  .omit({
    operations: true,
    sizes: true,
    react: true,
    memo: true,
    compiler: true,
    profile: true,
    shard: true,
  })
  .extend({
    /** What --journey and --app were given. `isRedacted` says that an address lost its query or credentials. */
    journey: z.object({ file: z.string(), apps: z.array(z.string()), isRedacted: z.boolean() }).partial(),
  });

type Settings = z.infer<typeof scenarioSettingsSchema>;

/** A plan then puts what it has resolved, such as its stores, over these. */
export function settingsOf(options: Options): Settings {
  if (options.countsOnly && (options.frames || options.profile))
    throw new UsageError("--counts-only times nothing, so it cannot go with --frames or --profile.");
  if (options.compiler && options.memo?.some((memo) => memo !== "hand"))
    throw new UsageError(
      "--compiler adds React Compiler to what is memoized by hand. For the compiler alone, give --memo compiler without it.",
    );
  for (const [key, option] of ALL_OPTIONS) {
    const [needed, reason] = option.needs ?? [];
    if (needed && options[key] && options[needed as keyof Options] === undefined)
      throw new UsageError(`${flagName(option)} ${reason}, so it needs --${needed}.`);
  }
  return {
    ...(Object.fromEntries(STORED.map(([key, { fallback }]) => [key, options[key] ?? fallback])) as Settings),
    memo: options.memo?.length ? [...new Set(options.memo)] : undefined,
    precision: options.precision ?? (options.quick ? 15 : 5),
    thresholds: options.thresholds && checkThresholds(options.thresholds),
  };
}

/** The arguments of the command that plans the same scenarios. */
export const commandFor = (settings: Settings): string[] => ["run", ...flagsFor(settings)];
