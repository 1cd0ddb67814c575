// What a journey file and a recording are both read into.
import type { NetworkConditions } from "puppeteer-core";
import type { Journey, JourneyAction } from "../../../contracts/journey-contract.ts";

export interface PlannedStep {
  id: string;
  title: string;
  /** `origin` is the app's, and `settle` waits for it to be quiet. */
  run(page: Parameters<JourneyAction>[0], app: { origin: string; settle(): Promise<unknown> }): unknown;
  until?: string | JourneyAction;
}

/** A journey in either of its formats. */
export interface Itinerary
  extends Pick<Journey, "title" | "apps" | "path" | "viewport" | "setUp" | "allowErrors" | "allowWrites"> {
  load?: Partial<Pick<PlannedStep, "title" | "until">>;
  steps: PlannedStep[];
  /** Where on an app's origin a recording begins. */
  start?: string;
  /** The throttle that a recording begins with. */
  network?: NetworkConditions;
}
