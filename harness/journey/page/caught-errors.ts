// The errors that boundaries catch. A commit shows that one was caught, but not which. React 19 hands that to the root's
// `onCaughtError`, and earlier versions only to the console, which an app may have replaced.

import { type Fiber, TAG } from "../../core/page/fiber.ts";

type Report = (error: unknown, ...rest: unknown[]) => unknown;

const reported = new Set<unknown>();

/** React reports an error in the task that commits it. */
function note(error: unknown): void {
  if (reported.size === 0) queueMicrotask(() => reported.clear());
  reported.add(error);
}

/** React logs the error alone. */
const overhearing = (log: Report): Report =>
  function (this: unknown, ...args) {
    if (args.length === 1 && args[0] instanceof Error) note(args[0]);
    return log.apply(this, args);
  };

interface Root {
  onCaughtError?: Report;
}

const roots = new WeakSet<Root>();

export function watchErrorsOf(root: Root): void {
  const { onCaughtError } = root;
  if (!onCaughtError || roots.has(root)) return;
  roots.add(root);
  root.onCaughtError = (error, ...rest) => {
    note(error);
    return onCaughtError(error, ...rest);
  };
}

export function watchCaughtErrors(): void {
  let log = overhearing(console.error);
  Object.defineProperty(console, "error", {
    get: () => log,
    set(replacement) {
      log = typeof replacement === "function" ? overhearing(replacement) : replacement;
    },
  });
}

/** The flag DidCapture moved in React 18. */
export const didCatch = ({ tag, flags }: Fiber, reactMajor: number): boolean =>
  tag === TAG.class && (flags & (reactMajor < 18 ? 64 : 128)) !== 0;

/** For a commit in which a boundary caught something. Next.js redirects by throwing, which is no failure. */
export function takeCaughtMessages(): string[] {
  const errors = [...reported];
  reported.clear();
  if (errors.length === 0) return ["React did not say which error."];
  return errors
    .filter((error) => !String(Object(error).digest).startsWith("NEXT_REDIRECT"))
    .map((error) => String(Object(error).message ?? error));
}
