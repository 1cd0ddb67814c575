// What `import ... from "statebench"` gives a config file.
import type { Config } from "./options.ts";

export function defineConfig(config: Config): Config {
  return config;
}
