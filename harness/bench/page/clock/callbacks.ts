// Frames, idle time, the scheduler, and the browser's asynchronous services.
import { patchMethod } from "../../../core/page/patch.ts";
import { hold, joinTask, native, runTask } from "./tasks.ts";
import { HORIZON_MS, skippedMs } from "./timers.ts";

type Callback = (argument: unknown) => unknown;

function timeCallbacks(request: string, cancel: string): void {
  const held = new Map<unknown, () => void>();
  function take(id: unknown): boolean {
    held.get(id)?.();
    return held.delete(id);
  }
  patchMethod(window, request, (original, [callback, options]) => {
    const run: Callback = (argument) =>
      (callback as Callback)(typeof argument === "number" ? argument + skippedMs() : argument);
    const id = original((argument: unknown) => runTask(() => take(id) && run(argument)), options);
    held.set(id, hold());
    return id;
  });
  patchMethod(window, cancel, (original, [id]) => {
    original(id);
    take(id);
  });
}

timeCallbacks("requestAnimationFrame", "cancelAnimationFrame");
timeCallbacks("requestIdleCallback", "cancelIdleCallback");

/** A request may never be answered, as in a long poll, so it holds the update for a limited time. */
function holdForReply(): () => void {
  const release = hold();
  const limit = native.setTimeout(release, HORIZON_MS);
  return () => {
    native.clearTimeout(limit);
    release();
  };
}

/** The same outcome, delivered in a task on the clock. */
function onTheClock(original: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  const result = original(...args);
  if (!(result instanceof Promise)) return result;
  const release = holdForReply();
  return new Promise((resolve, reject) => {
    const deliver = (settle: (outcome: unknown) => void) => (outcome: unknown) =>
      runTask(() => {
        release();
        settle(outcome);
      });
    result.then(deliver(resolve), deliver(reject));
  });
}

const prototypeOf = (name: string): object | undefined => Reflect.get(window, name)?.prototype;

for (const name of ["fetch", "createImageBitmap"]) patchMethod(window, name, onTheClock);
for (const owner of ["Response", "Blob", "SubtleCrypto", "Cache", "CacheStorage"].map(prototypeOf)) {
  for (const name of Object.keys(owner ?? {})) patchMethod(owner, name, onTheClock);
}
patchMethod(prototypeOf("Scheduler"), "yield", onTheClock);

/** For a method that calls one of its arguments in a task of its own, and returns a promise of the result. */
function timeCallback(original: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  const joining = (argument: unknown): unknown =>
    typeof argument === "function"
      ? (...given: unknown[]) => {
          joinTask();
          return argument(...given);
        }
      : argument;
  return onTheClock(original, args.map(joining));
}

patchMethod(prototypeOf("Scheduler"), "postTask", timeCallback);

function timeEvents(target: EventTarget, during: string[], last: string[]): void {
  const release = holdForReply();
  for (const type of [...during, ...last]) target.addEventListener(type, joinTask, true);
  for (const type of last) target.addEventListener(type, release, true);
}

patchMethod(IDBFactory.prototype, "open", (open, args) => {
  const request = open(...args) as IDBOpenDBRequest;
  timeEvents(request, ["upgradeneeded"], ["success", "error", "blocked"]);
  return request;
});

patchMethod(IDBDatabase.prototype, "transaction", (start, args) => {
  const transaction = start(...args) as IDBTransaction;
  // The events of its requests pass through it.
  timeEvents(transaction, ["success", "error"], ["complete", "abort"]);
  return transaction;
});
