// What `import ... from "statebench"` gives a file that runs in Node: a config or a journey.
import type { Config } from "./table.ts";

export function defineConfig(config: Config): Config {
  return config;
}

export { defineJourney } from "../../../contracts/journey-contract.ts";
