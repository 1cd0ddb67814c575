// The part of an update that a person waits for. What a press does while the button is still down, such as
// starting a ripple, is over before the click.
import type { App } from "./app.tsx";
import { busyMs, native } from "./clock/tasks.ts";
import { timeWithFrames } from "./frames.ts";
import { HELD_MS } from "./pointer.ts";
import type { ReadyStep } from "./steps.ts";
import { timeUpdate } from "./update.ts";

/**
 * The milliseconds of a drawn update, from the button's release. Work before that counts if it outlasts
 * the hold, and all of it does unless the step's change is seen to come afterwards.
 */
export async function timeAnswer(app: App, { trigger, hasChange }: ReadyStep): Promise<number> {
  const before = busyMs();
  let unmet = 0;
  function onRelease(): void {
    const start = native.now();
    const held = hasChange && app.isRight() ? Math.min(HELD_MS, busyMs() - before) : 0;
    unmet = held + native.now() - start;
  }
  window.addEventListener("pointerup", onRelease, { capture: true, once: true });
  const ms = await timeWithFrames(() => timeUpdate(trigger));
  window.removeEventListener("pointerup", onRelease, true);
  return ms - unmet;
}
