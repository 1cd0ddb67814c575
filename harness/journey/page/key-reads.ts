// Which keys of a context's new value each call of a component uses. A proxy would have another identity, so the
// value's own properties become getters, and only while React renders.
import type { Dispatcher } from "../../core/page/fiber.ts";
import type { NewValue } from "./protocol.ts";
import { isPlain } from "./same-data.ts";

const MOST_KEYS = 100;

/** The contexts and values that earlier commits read. A store that is handed down in one is never touched. */
const old = new WeakSet<object>();
const met = new Set<object>();
/** For each new value, the keys that each call used. */
const uses = new Map<object, Map<number, Set<string>>>();
const undoings = new Map<object, () => void>();
let call = 0;

export function nextCall(): void {
  call++;
}

function keysOfCall(value: object): Set<string> {
  const calls = uses.get(value) ?? new Map<number, Set<string>>();
  uses.set(value, calls.set(call, calls.get(call) ?? new Set()));
  return calls.get(call) as Set<string>;
}

function watch(value: object): void {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
  if (properties.length > MOST_KEYS || properties.some(([, own]) => !own.configurable || !own.writable))
    return;
  for (const [key, own] of properties)
    Object.defineProperty(value, key, {
      get: () => keysOfCall(value).add(key) && own.value,
      set: (next) => Object.assign(own, { value: next }),
    });
  undoings.set(value, () => {
    for (const [key, own] of properties) if (key in value) Reflect.defineProperty(value, key, own);
  });
}

export function stopWatchingKeys(): void {
  for (const undo of undoings.values()) undo();
  undoings.clear();
}

export function watchKeys(table: Dispatcher): void {
  for (const name of ["useContext", "use"]) {
    const hook = table[name];
    if (!hook) continue;
    table[name] = (...args) => {
      const [context, value] = [Object(args[0]), hook(...args)];
      met.add(context).add(Object(value));
      if (!old.has(context) || old.has(Object(value)) || !context.$$typeof || !isPlain(value)) return value;
      if (!undoings.has(value)) watch(value);
      if (undoings.has(value)) keysOfCall(value);
      return value;
    };
  }
}

/** A call that used no key may have kept the whole value for later. */
export function keysUsed(value: unknown, changed: readonly string[]): NewValue["keys"] {
  const calls = [...(uses.get(value as object)?.values() ?? [])].map((keys) => [...keys]);
  const spared = calls.filter((keys) => keys.length > 0 && !keys.some((key) => changed.includes(key)));
  return spared.length > 0
    ? { exposed: calls.length - spared.length, steady: [...new Set(spared.flat())] }
    : undefined;
}

/** After each commit. */
export function forgetKeys(): void {
  for (const each of met) old.add(each);
  met.clear();
  uses.clear();
}
