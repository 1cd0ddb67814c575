import { busyMs, native, timeTask } from "./clock.ts";

const afterFrame: (() => void)[] = [];
const channel = new native.MessageChannel();
channel.port1.onmessage = () => afterFrame.shift()?.();

/**
 * Waits for the next frame, and gives the milliseconds that its style, layout and paint took:
 * they lie between the frame's callbacks and the first task after it.
 */
export function nextFrame(): Promise<number> {
  return new Promise((resolve) => {
    native.requestAnimationFrame(() => {
      const start = performance.now() - busyMs();
      afterFrame.push(() => resolve(performance.now() - busyMs() - start));
      channel.port2.postMessage(null);
    });
  });
}

/** The milliseconds of an update plus those of every frame up to the one that shows its end. */
export async function timeWithFrames(trigger: () => void): Promise<number> {
  // The first frame draws the set-up. The second leaves the update a whole frame to run in.
  await nextFrame();
  await nextFrame();
  let updateMs: number | undefined;
  let finished = false;
  let drawing = 0;
  void timeTask(trigger).then((ms) => {
    updateMs = ms;
  });
  while (!finished) {
    native.requestAnimationFrame(() => {
      finished = updateMs !== undefined;
    });
    drawing += await nextFrame();
  }
  return (updateMs as number) + drawing;
}
