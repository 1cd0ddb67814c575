// The main-thread time of an update is the sum of the tasks that it causes. Waits between those tasks,
// and any frame that the browser draws in them, are left out.

/** The browser's own functions, for waits that belong to the harness. */
export const native = {
  now: performance.now.bind(performance),
  MessageChannel,
  postMessage: MessagePort.prototype.postMessage,
  setTimeout: window.setTimeout.bind(window),
  clearTimeout: window.clearTimeout.bind(window),
  requestAnimationFrame: window.requestAnimationFrame.bind(window),
};

export type Span = [from: number, to: number];

let busy = 0;
let holds = 0;
let startedAt: number | undefined;
let waiting: (() => void)[] = [];
let spans: Span[] | undefined;
let startsMore = (): boolean => false;

/** `hook` is asked when nothing is pending, and says whether it gave the update more to wait for. */
export function whenIdle(hook: () => boolean): void {
  startsMore = hook;
}

export function begin(): void {
  startedAt ??= native.now();
}

export function end(): void {
  if (startedAt !== undefined) {
    const now = native.now();
    busy += now - startedAt;
    spans?.push([startedAt, now]);
    startedAt = undefined;
  }
  if (holds > 0 || startsMore()) return;
  const settled = waiting;
  waiting = [];
  for (const resolve of settled) resolve();
}

/** Keeps the update open until the function that it returns is called, which may be called again. */
export function hold(): () => void {
  let isHeld = true;
  holds++;
  return () => {
    if (!isHeld) return;
    isHeld = false;
    holds--;
    if (startedAt === undefined) runTask(() => {});
  };
}

// The browser empties the microtask queue between two listeners of one event. So a listener before the
// work and another after it enclose every microtask that the work started, however long the chain.
const tasks: (() => void)[] = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => {
  holds--;
  begin();
  tasks.shift()?.();
};
channel.port1.addEventListener("message", end);

/** Runs `work` in a task of its own, on the clock. */
export function runTask(work: () => void): void {
  holds++;
  tasks.push(work);
  native.postMessage.call(channel.port2, null);
}

/** Puts the rest of a task that the browser started on the clock. The next task stops it. */
export function joinTask(): void {
  begin();
  runTask(() => {});
}

/** Resolves when no work is pending. */
export function settled(): Promise<void> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    if (holds === 0) end();
  });
}

/** Milliseconds on the clock since the page loaded. */
export function busyMs(): number {
  return busy;
}

/** When the clock ran during `work`. */
export async function spansDuring(work: () => Promise<unknown>): Promise<Span[]> {
  const recorded: Span[] = [];
  spans = recorded;
  try {
    await work();
  } finally {
    spans = undefined;
  }
  return recorded;
}

/** The smallest step of this page's timer, in microseconds. */
export function timerStepUs(): number {
  let smallest = Number.POSITIVE_INFINITY;
  for (let i = 0; i < 20; i++) {
    const start = native.now();
    let now = start;
    while (now === start) now = native.now();
    smallest = Math.min(smallest, now - start);
  }
  return Math.round(smallest * 1000);
}
