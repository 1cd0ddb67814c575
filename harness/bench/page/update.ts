// When an update is over: nothing is pending, nothing is suspended, and no observer has more to say.
import { timeTask } from "./clock/clock.ts";
import { busyMs, native, settled } from "./clock/tasks.ts";
import { HORIZON_MS, pageNow, skipToNextTimer } from "./clock/timers.ts";
import { observers } from "./drawing.ts";
import { nextFrame } from "./frames.ts";
import { isSuspended } from "./suspense.ts";

/** Looking for a fallback walks the whole tree, so a screen that shows none in this many updates is trusted. */
const UPDATES_WATCHED = 4;
/** How much page time a suspended screen is given. */
const SUSPENDED_MS = 30_000;
/** An observer that is called in every frame belongs to an animation. */
const MOST_FRAMES = 10;

const container = document.getElementById("app") as HTMLElement;
let updatesToWatch = UPDATES_WATCHED;
let isStuck = false;

/** For a new kind of update, which may be the first to suspend. */
export function watchForSuspense(): void {
  updatesToWatch = Math.max(updatesToWatch, UPDATES_WATCHED);
}

async function waitWhileSuspended(): Promise<void> {
  const [lastTimer, giveUp] = [pageNow() + SUSPENDED_MS, native.now() + HORIZON_MS];
  while (isSuspended(container)) {
    updatesToWatch = Number.POSITIVE_INFINITY;
    if (!skipToNextTimer(lastTimer - pageNow())) {
      // A fallback that stays is part of the screen, and the screen check judges it.
      isStuck = native.now() > giveUp;
      if (isStuck) return;
      await new Promise((resolve) => native.setTimeout(resolve, 1));
    }
    await settled();
  }
}

async function waitForObservers(): Promise<void> {
  for (let frame = 0, quiet = 0; frame < MOST_FRAMES && quiet < 2; frame++) {
    const { calls } = observers;
    await nextFrame();
    await settled();
    quiet = observers.calls === calls ? quiet + 1 : 0;
  }
}

/** Runs `trigger` and waits for the screen. Gives the milliseconds of all the tasks that this took. */
export async function timeUpdate(trigger: () => void): Promise<number> {
  const before = busyMs();
  await timeTask(trigger);
  if (!isStuck && updatesToWatch-- > 0) await waitWhileSuspended();
  if (observers.exist) await waitForObservers();
  return busyMs() - before;
}
