import { FRAME_MS } from "../../core/metrics.ts";
import { native, runTask, settled } from "./clock/tasks.ts";
import { keepRealTime, openHorizon } from "./clock/timers.ts";
import { nextFrame } from "./frames.ts";
import type { StreamSample } from "./protocol.ts";
import type { ReadyStep } from "./steps.ts";

export const toMicroseconds = (ms: number): number => Math.max(0, Math.round(ms * 1000));

/** Timers fire late by up to a millisecond or so, which would count as latency. So the end is a spin. */
async function waitUntil(due: number): Promise<void> {
  const sleep = due - native.now() - 2;
  if (sleep > 0) await new Promise((resolve) => native.setTimeout(resolve, sleep));
  while (native.now() < due);
}

/**
 * Plays one update for each frame of a fixed schedule. Updates that fell due while the page was busy are
 * delivered as separate tasks, like a socket's backlog: none is skipped, and React may batch them.
 */
export async function playStream(count: number, next: () => ReadyStep): Promise<StreamSample> {
  const steps = Array.from({ length: count }, () => {
    const step = next();
    step.record();
    return step;
  });

  const frameTimes: number[] = [];
  let watching = true;
  const watch = (time: number): void => {
    frameTimes.push(time);
    if (watching) native.requestAnimationFrame(watch);
  };
  native.requestAnimationFrame(watch);
  await nextFrame();

  // Just after a frame starts, so that an update has most of a frame to finish in.
  const start = (frameTimes[0] as number) + FRAME_MS + 3;
  const due = (index: number): number => start + index * FRAME_MS;
  const latencies: number[] = [];
  keepRealTime(true);
  for (let sent = 0; sent < count; ) {
    const first = sent;
    await waitUntil(due(first));
    const now = native.now();
    openHorizon();
    while (sent < count && due(sent) <= now) runTask((steps[sent++] as ReadyStep).trigger);
    await settled();
    const shown = native.now();
    for (let index = first; index < sent; index++) {
      latencies.push(toMicroseconds(shown - due(index)));
    }
  }
  keepRealTime(false);
  watching = false;
  await nextFrame();

  const frames = Math.round(((frameTimes.at(-1) as number) - (frameTimes[0] as number)) / FRAME_MS);
  return { latencies, frames, dropped: Math.max(0, frames - (frameTimes.length - 1)) };
}
