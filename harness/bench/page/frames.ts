import { busyMs, native } from "./clock/tasks.ts";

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
      const start = native.now() - busyMs();
      afterFrame.push(() => resolve(native.now() - busyMs() - start));
      native.postMessage.call(channel.port2, null);
    });
  });
}

/**
 * The milliseconds of an update plus those of its costliest frame, up to the one that shows its end. A sum
 * would count how many frames happened to fall between the update's tasks, which depends on the machine's speed.
 */
export async function timeWithFrames(update: () => Promise<number>): Promise<number> {
  let updateMs: number | undefined;
  let finished = false;
  let drawing = 0;
  void update().then((ms) => {
    updateMs = ms;
  });
  while (!finished) {
    native.requestAnimationFrame(() => {
      finished = updateMs !== undefined;
    });
    drawing = Math.max(drawing, await nextFrame());
  }
  return (updateMs as number) + drawing;
}
