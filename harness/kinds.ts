// The one place that tells the two kinds of run apart.

import { scenarios } from "./bench/kind.ts";
import type { KindName } from "./core/metrics.ts";
import type { Options } from "./core/options/table.ts";
import type { Results } from "./core/results/schema.ts";
import type { Kind } from "./core/run/kind.ts";
import { journeys } from "./journey/kind.ts";
import type { Output } from "./report/output.ts";

export { exampleJourney } from "./journey/plan/example.ts";
export { journeyId } from "./journey/plan/plan.ts";

/** Each is given only runs of its own kind. */
export const KINDS: Record<KindName, Kind & Output> = { scenarios, journey: journeys } as never;

export const kindOfRequest = ({ journey, apps }: Options): Kind & Output =>
  KINDS[journey !== undefined || apps?.length ? "journey" : "scenarios"];

export const kindOf = ({ kind }: Results): Kind & Output => KINDS[kind];
