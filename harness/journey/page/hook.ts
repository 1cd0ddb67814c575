// Every build of React reports its commits to the hook that its DevTools use. Only counting pages have this.
// Each commit is sent at once, so that a step that leaves the page loses none.
import type { Dispatcher, Fiber } from "../../page/fiber.ts";
import "./quiet.ts";
import { mutationListeners, takeMutations, watchDocument } from "./activity.ts";
import { watchCaughtErrors } from "./caught-errors.ts";
import { endRenderPhase, watchDispatcher } from "./dispatcher.ts";
import { forgetKeys } from "./key-reads.ts";
import type { Message } from "./protocol.ts";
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
  rendererPackageName?: string;
  bundleType?: number;
  currentDispatcherRef?: object;
}

const renderers = new Map<number, Renderer>();
/** In a production build, all of one renderer's tables have the same `readContext`. */
const knownReaders = new Set<unknown>();
let stranger: string | undefined;
let calls = 0;
let repeated = 0;

/** A renderer that never announced itself, as a PDF's, is told by its stack. */
function noteRenderer({ readContext }: Dispatcher): void {
  if (knownReaders.size < renderers.size) knownReaders.add(readContext);
  if (knownReaders.has(readContext) || stranger || renderers.get(1)?.bundleType === 1) return;
  stranger = String(new Error().stack);
}

function countCall(isRepeat: boolean, table: Dispatcher): void {
  noteRenderer(table);
  if (isRepeat) repeated++;
  if (calls++ > 0) return;
  queueMicrotask(() => {
    send({ type: "calls", count: calls, repeated });
    if (stranger) send({ type: "renderer", stack: stranger });
    [calls, repeated, stranger] = [0, 0, undefined];
  });
}

const versionOf = (renderer?: Renderer): string => String(renderer?.reconcilerVersion ?? renderer?.version);

if (isTheApps()) {
  watchCaughtErrors();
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
        const version = versionOf(renderer);
        watchDocument();
        takeMutations();
        const isDevelopment = renderer.bundleType === 1;
        send({ type: "react", version, isDevelopment });
        watchDispatcher(renderer.currentDispatcherRef, isDevelopment, countCall);
        return renderers.set(renderers.size + 1, renderer).size;
      },
      onCommitFiberRoot(renderer: number, root: { current: Fiber }): void {
        const name = renderers.get(renderer)?.rendererPackageName;
        if (name && name !== "react-dom") send({ type: "renderer", name: String(name) });
        try {
          const major = Number.parseInt(versionOf(renderers.get(renderer)), 10);
          send(
            readCommit(root.current, major, endRenderPhase(), (tallies) =>
              send({ type: "effects", tallies }),
            ),
          );
        } catch {
          // React would swallow the error, and the commit would read as no renders.
          send({ type: "unreadable" });
        }
        forgetKeys();
      },
      onCommitFiberUnmount(): void {},
    },
  });
}
