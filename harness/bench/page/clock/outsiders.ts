// Things that can call the page back at a time that it cannot know.
import { patchClass, patchMethod } from "../../../core/page/patch.ts";

export const outsiders = { exist: false };

function noting<Value>(original: (...args: unknown[]) => Value, args: unknown[]): Value {
  outsiders.exist = true;
  return original(...args);
}

for (const name of ["Worker", "SharedWorker", "WebSocket", "EventSource", "XMLHttpRequest", "FileReader"]) {
  patchClass(name, noting);
}
patchMethod(Element.prototype, "animate", noting);
