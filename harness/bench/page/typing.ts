// Typing with keys that the browser sends, on the real clock. A key waits while the page is busy, and that wait is
// part of its time.
import type { Step } from "../../../contracts/scenario-contract.ts";
import type { App } from "./app.tsx";
import { native } from "./clock/tasks.ts";
import { keepRealTime } from "./clock/timers.ts";
import { nextFrame } from "./frames.ts";
import { parseKey } from "./keyboard.ts";
import type { Key, TypingSample } from "./protocol.ts";
import { setUp } from "./steps.ts";
import { toMicroseconds } from "./stream.ts";
import { timeUpdate } from "./update.ts";

export interface Typing {
  keys: Key[];
  sample: Promise<TypingSample>;
}

/** When the next frame has been painted. `look` runs as that frame starts, and its time is left out. */
async function nextPaint(look?: () => void): Promise<number> {
  let start = 0;
  native.requestAnimationFrame(() => {
    start = native.now();
    look?.();
  });
  const drawing = await nextFrame();
  return start + drawing;
}

/** When each frame was painted, up to the first that shows the whole screen right. */
async function paintsUntilRight(app: App): Promise<number[]> {
  let [isIdle, isOver] = [false, false];
  const idle = timeUpdate(() => {}).then(() => {
    isIdle = true;
  });
  const look = (): void => {
    isOver = isIdle || app.isRight();
  };
  const paints: number[] = [];
  while (!isOver) paints.push(await nextPaint(look));
  await idle;
  app.check("typing");
  return paints;
}

export async function awaitKeys(app: App, count: number, next: () => Step): Promise<Typing> {
  const keys: Key[] = [];
  while (keys.length < count) {
    const step = next();
    if (keys.length === 0) await setUp(app, step);
    if (step.change) app.toModel(step.change);
    keys.push(parseKey((step.trigger as { key: string }).key) as Key);
  }
  await nextFrame();
  keepRealTime(true);

  const times: Promise<number>[] = [];
  const sample = new Promise<number[]>((resolve) => {
    function onKey({ timeStamp, isTrusted }: KeyboardEvent): void {
      const since = (painted: number): number => toMicroseconds(painted - timeStamp);
      if (!isTrusted) return;
      if (times.length < count - 1) times.push(nextPaint().then(since));
      else {
        window.removeEventListener("keydown", onKey, true);
        resolve(paintsUntilRight(app).then((paints) => paints.map(since)));
      }
    }
    window.addEventListener("keydown", onKey, true);
  })
    .then(async (last) => ({
      keys: [...(await Promise.all(times)), last[0] as number],
      catchUp: last.at(-1) as number,
    }))
    .finally(() => keepRealTime(false));
  // A wrong screen is reported to whoever asks for the sample.
  sample.catch(() => {});
  return { keys, sample };
}
