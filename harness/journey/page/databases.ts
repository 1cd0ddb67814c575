// Work that the app has given IndexedDB, whose end it may be waiting for.
import { patchMethod } from "../../core/page/patch.ts";
import { act, activity } from "./activity.ts";

const pending = new Set<EventTarget>();

for (const [{ prototype }, name, ends] of [
  [IDBDatabase, "transaction", ["complete", "abort"]],
  [IDBFactory, "open", ["success", "error", "blocked"]],
  [IDBFactory, "deleteDatabase", ["success", "error", "blocked"]],
] as const) {
  patchMethod<object>(prototype, name, (begin, args) => {
    const work = begin(...args) as EventTarget;
    pending.add(work);
    activity.uses.add("IndexedDB");
    for (const end of ends) work.addEventListener(end, () => pending.delete(work) && act());
    return work;
  });
}

export const awaitsDatabase = (): boolean => pending.size > 0;
