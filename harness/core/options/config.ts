import { UsageError } from "../support/errors.ts";
import { nearest } from "../support/names.ts";
import { ALL_OPTIONS, type Config } from "./table.ts";

const IN_CONFIG = new Map(
  ALL_OPTIONS.flatMap(([key, { schema, isNotInConfig }]) => (isNotInConfig ? [] : [[key as string, schema]])),
);

/** Checks a config, whoever wrote it. `source` says where it came from. */
export function checkConfig(config: unknown, source: string): Config {
  if (!config || typeof config !== "object" || Array.isArray(config)) {
    throw new UsageError(`${source}: expected an object, as in "export default defineConfig({ ... })".`);
  }
  const entries = Object.entries(config).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    const schema = IN_CONFIG.get(key);
    if (!schema) {
      throw new UsageError(
        `${source}: unknown key "${key}". Did you mean "${nearest(key, [...IN_CONFIG.keys()])}"?`,
      );
    }
    const issue = schema.safeParse(value).error?.issues[0];
    if (issue)
      throw new UsageError(`${source}: ${key} cannot be ${JSON.stringify(value)}: ${issue.message}.`);
  }
  return Object.fromEntries(entries);
}
