// This module must load before React and the app, which keep the timers that they find.
import "./callbacks.ts";
import "./messages.ts";
import { busyMs, runTask, settled } from "./tasks.ts";
import { openHorizon } from "./timers.ts";

/** Runs `work`, waits for all that it sets off, and gives the milliseconds that those tasks took. */
export async function timeTask(work: () => void): Promise<number> {
  const before = busyMs();
  openHorizon();
  runTask(work);
  await settled();
  return busyMs() - before;
}
