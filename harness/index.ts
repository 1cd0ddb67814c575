// The public API. Every name here is kept for good.
export * from "../contracts/api.ts";
export type { Journey, JourneyApp, JourneyStep } from "../contracts/journey-contract.ts";
export { defineConfig, defineJourney } from "./core/options/config-api.ts";
export type { Config } from "./core/options/table.ts";
export { type Figure, figuresOf } from "./core/results/figures.ts";
export { readResults } from "./core/results/read.ts";
export type { Results } from "./core/results/schema.ts";
export { type Run, type RunOptions, run } from "./run.ts";
