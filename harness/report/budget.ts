// The time that verdicts and advice rest on, and what they hold for.
import { FRAME_MS } from "../results/metrics.ts";
import type { Estimate, StoreInfo } from "../results/schema.ts";
import type { Row, Table } from "../results/summary.ts";
import { formatCount } from "./format.ts";

/** The limit of a good Interaction to Next Paint. */
export const INP_MS = 200;

/** When every approach is slow, one this close to the leader is not the cause. */
export const CLOSE_TO_LEADER = 1.25;

export const isCandidate = ({ floor, baseOf }: StoreInfo): boolean => !floor && !baseOf;

/** Whether every timed cell has a drawn time. Quick runs and mounts have none. */
export function areDrawn(tables: readonly Table[]): boolean {
  const timed = tables.flatMap(({ rows }) => rows).filter(({ spread }) => spread);
  return timed.length > 0 && timed.every(({ metrics }) => metrics["frame-ms"]);
}

export const timeOf = ({ metrics }: Row, isDrawn: boolean): Estimate | undefined =>
  metrics[isDrawn ? "frame-ms" : "update-ms"];

/** Drawing only adds to an update, so the narrower interval of the undrawn time can settle this too. */
export const surelyMissesFrames = (row: Row, isDrawn: boolean): boolean =>
  [timeOf(row, isDrawn), timeOf(row, false)].some((time) => time && (time.low ?? time.value) > FRAME_MS);

/** Where layout and paint were not measured, half of the frame is left for them. */
export const budgetMs = (isDrawn: boolean): number => (isDrawn ? FRAME_MS : FRAME_MS / 2);

/** "100 lines of Material UI" */
export function screenOf({ scenarioInfo, kit }: Table, size: number): string {
  return `${formatCount(size)} ${scenarioInfo.sizeMeans}${kit ? ` of ${kit}` : ""}`;
}
