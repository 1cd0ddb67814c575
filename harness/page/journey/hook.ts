// Every build of React reports its commits to the hook that its DevTools use. Only counting pages have this.
// Each commit is sent at once, so that a step that leaves the page loses none.
import type { Fiber } from "../fiber.ts";
import type { Message } from "./protocol.ts";
import { mutationListeners } from "./quiet.ts";
import { readCommit } from "./walk.ts";

const send = (message: Message): void => Reflect.get(window, "statebenchSend")(JSON.stringify(message));

/** A frame of another origin is somebody else's app. */
function isTheApps(): boolean {
  try {
    return window.top?.document !== undefined;
  } catch {
    return false;
  }
}

if (isTheApps()) {
  const renderers = new Map<number, unknown>();
  // Before React starts, a mutation is the parser's.
  mutationListeners.push(
    (count) =>
      (renderers.size > 0 || document.readyState !== "loading") && send({ type: "mutations", count }),
  );
  Object.assign(window, {
    __REACT_DEVTOOLS_GLOBAL_HOOK__: {
      supportsFiber: true,
      renderers,
      inject(renderer: { version?: string; reconcilerVersion?: string; bundleType?: number }): number {
        const version = String(renderer.reconcilerVersion ?? renderer.version);
        send({ type: "react", version, isDevelopment: renderer.bundleType === 1 });
        return renderers.set(renderers.size + 1, renderer).size;
      },
      onCommitFiberRoot(_renderer: number, root: { current: Fiber }): void {
        try {
          send({ type: "commit", ...readCommit(root.current) });
        } catch {
          // React would swallow the error, and the commit would read as no renders.
          send({ type: "unreadable" });
        }
      },
      onCommitFiberUnmount(): void {},
    },
  });
}
