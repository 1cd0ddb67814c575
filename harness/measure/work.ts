import type { Results } from "../results/schema.ts";
import type { Job } from "./job.ts";
import type { Lab } from "./lab.ts";

/** What a run measures, scenarios or a journey, once everything that it needs is installed. */
export interface Work {
  /** For the terminal: what the user should know, and the results do not hold. */
  notes: string[];
  /** Builds, and gives results that have no cells yet. */
  describe(lab: Lab): Promise<Results>;
  /** Adds whatever the results lack. */
  measure(parts: Pick<Job, "lab" | "results" | "save" | "writeFile">): Promise<void>;
  end(): Promise<void> | void;
}
