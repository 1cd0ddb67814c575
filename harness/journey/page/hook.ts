// Every build of React reports its commits to the hook that its DevTools use. Only counting pages have this.
// Each commit is sent at once, so that a step that leaves the page loses none.
import type { Fiber } from "../../page/fiber.ts";
import "./quiet.ts";
import { mutationListeners, takeMutations, watchDocument } from "./activity.ts";
import { watchDispatcher } from "./dispatcher.ts";
import type { Message } from "./protocol.ts";
import { scout, scouted } from "./scout.ts";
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

interface Renderer {
  version?: string;
  reconcilerVersion?: string;
  bundleType?: number;
  currentDispatcherRef?: object;
}

let calls = 0;
let repeated = 0;

function countCall(isRepeat: boolean): void {
  if (isRepeat) repeated++;
  if (calls++ > 0) return;
  queueMicrotask(() => {
    send({ type: "calls", count: calls, repeated });
    [calls, repeated] = [0, 0];
  });
}

if (isTheApps()) {
  Object.assign(Reflect.get(window, "statebench"), { scout, scouted });
  const renderers = new Map<number, unknown>();
  // Before React starts, a mutation is the parser's.
  mutationListeners.push(
    (count) =>
      (renderers.size > 0 || document.readyState === "complete") && send({ type: "mutations", count }),
  );
  Object.assign(window, {
    __REACT_DEVTOOLS_GLOBAL_HOOK__: {
      supportsFiber: true,
      renderers,
      inject(renderer: Renderer): number {
        const version = String(renderer.reconcilerVersion ?? renderer.version);
        watchDocument();
        takeMutations();
        const isDevelopment = renderer.bundleType === 1;
        send({ type: "react", version, isDevelopment });
        watchDispatcher(renderer.currentDispatcherRef, isDevelopment, countCall);
        return renderers.set(renderers.size + 1, renderer).size;
      },
      onCommitFiberRoot(_renderer: number, root: { current: Fiber }): void {
        try {
          send(readCommit(root.current, (tallies) => send({ type: "effects", tallies })));
        } catch {
          // React would swallow the error, and the commit would read as no renders.
          send({ type: "unreadable" });
        }
      },
      onCommitFiberUnmount(): void {},
    },
  });
}
