// The script of a counting page. Each commit is sent at once, so that a step that leaves the page loses none.

import { listenToReact, majorOf, renderers, versionOf } from "../../core/page/commits.ts";
import type { Dispatcher } from "../../core/page/fiber.ts";
import { patchMethod } from "../../core/page/patch.ts";
import { watchRoot } from "../../core/page/work.ts";
import { forgetReads } from "./call-sites.ts";
import { takeCalls } from "./calls.ts";
import { watchErrorsOf } from "./caught-errors.ts";
import "./quiet.ts";
import { mutationListeners, takeMutations, watchDocument } from "./activity.ts";
import { watchCaughtErrors } from "./caught-errors.ts";
import { endStretch, watchDispatcher } from "./dispatcher.ts";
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

/** In a production build, all of one renderer's tables have the same `readContext`. */
const knownReaders = new Set<unknown>();
let unknownRenderer: string | undefined;
let calls = 0;
let repeated = 0;

/** A renderer that never announced itself, as a PDF's, is told by its stack. */
function noteRenderer({ readContext }: Dispatcher): void {
  if (knownReaders.size < renderers.size) knownReaders.add(readContext);
  if (knownReaders.has(readContext) || unknownRenderer || renderers.get(1)?.bundleType === 1) return;
  unknownRenderer = String(new Error().stack);
}

function countCall(isRepeat: boolean, table: Dispatcher): void {
  noteRenderer(table);
  if (isRepeat) repeated++;
  if (calls++ > 0) return;
  queueMicrotask(() => {
    send({ type: "calls", count: calls, repeated });
    if (unknownRenderer) send({ type: "renderer", stack: unknownRenderer });
    [calls, repeated, unknownRenderer] = [0, 0, undefined];
  });
}

if (isTheApps()) {
  watchCaughtErrors();
  // A new root marks its container and then listens there, which is the only sign of it before its first commit.
  patchMethod(EventTarget.prototype, "addEventListener", (listen, args, target) => {
    const key =
      args[0] === "click" && Object.keys(target ?? {}).find((name) => name.startsWith("__reactContainer$"));
    const root = key && Reflect.get(target, key)?.stateNode;
    if (root) for (const watch of [watchErrorsOf, watchRoot]) watch(root);
    return listen(...args);
  });
  // Before React starts, a mutation is the parser's.
  mutationListeners.push(
    (count) =>
      (renderers.size > 0 || document.readyState === "complete") && send({ type: "mutations", count }),
  );
  listenToReact({
    onRenderer(renderer) {
      watchDocument();
      takeMutations();
      const isDevelopment = renderer.bundleType === 1;
      send({ type: "react", version: versionOf(renderer), isDevelopment });
      watchDispatcher(renderer.currentDispatcherRef, isDevelopment, countCall);
    },
    onCommit(root, renderer) {
      const name = renderer.rendererPackageName;
      if (name && name !== "react-dom") send({ type: "renderer", name: String(name) });
      endStretch();
      try {
        send(
          readCommit(root, majorOf(renderer), takeCalls(), (tallies) => send({ type: "effects", tallies })),
        );
      } catch {
        // React would swallow the error, and the commit would read as no renders.
        send({ type: "unreadable" });
      }
      forgetKeys();
      forgetReads();
    },
  });
}
