// The public API. Every name here is kept for good.
export * from "../contracts/api.ts";
export type { Journey, JourneyApp, JourneyStep } from "../contracts/journey-contract.ts";
export type { Config } from "./options/table.ts";
export { defineConfig, defineJourney } from "./plan/config-api.ts";
export { type Figure, figuresOf } from "./results/figures.ts";
export type { Results } from "./results/schema.ts";
export { type Run, type RunOptions, run } from "./run.ts";
export { readResults } from "./runs/read.ts";
