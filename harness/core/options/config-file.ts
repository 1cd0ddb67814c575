import { existsSync } from "node:fs";
import path from "node:path";
import { loadDefaultExport } from "../build/load-module.ts";
import { UsageError } from "../support/errors.ts";
import { isFileName, splitStore } from "../support/names.ts";
import { inPackage, slashed } from "../support/paths.ts";
import { checkConfig } from "./config.ts";
import type { Config } from "./table.ts";

export const CONFIG_FILES = ["ts", "mts", "js", "mjs", "cts", "cjs"].map(
  (extension) => `statebench.config.${extension}`,
);

export function configName(named: string | undefined, cwd: string): string | undefined {
  return named ?? CONFIG_FILES.find((candidate) => existsSync(path.join(cwd, candidate)));
}

/** The named config, or the one in `cwd` if there is one. Its files are relative to its own folder. */
export async function loadConfig(named: string | undefined, cwd: string): Promise<Config> {
  const name = configName(named, cwd);
  if (name === undefined) return {};
  const file = path.resolve(cwd, name);
  if (!existsSync(file)) throw new UsageError(`There is no config file ${name}.`);

  const config = checkConfig(
    await loadDefaultExport(file, name, inPackage("harness/core/options/config-api.ts")),
    name,
  );
  const moved = (place: string): string =>
    `./${slashed(path.relative(cwd, path.resolve(path.dirname(file), place)))}`;
  const rebase = (entry: string): string =>
    splitStore(entry)
      .map((part, index) => {
        const [name, local] = part.split("@file:");
        if (local !== undefined) return `${name}@file:${moved(local)}`;
        return index === 0 && isFileName(part) ? moved(part) : part;
      })
      .join("+");
  return {
    ...config,
    stores: config.stores?.map(rebase),
    scenarios: config.scenarios?.map(rebase),
    baseline: config.baseline && rebase(config.baseline),
  };
}
