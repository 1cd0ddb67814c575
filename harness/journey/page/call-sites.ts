// Where each hook was called. A state, a store and a context have no name at run time, but that line has one.
import type { Dispatcher } from "../../core/page/fiber.ts";
import { now } from "./activity.ts";
import { currentCall } from "./calls.ts";

/** A library's hook may lie this far below the app's call of it. */
const FRAMES = 14;
/** A stack takes longer than many a render. So of a commit's reads of one context, it is taken for the first so many, and then for one in so many. */
const SAMPLED = 16;

interface Site {
  stack?: string;
  hook?: string;
}

/** By a state's setter, a store's `getSnapshot`, or a context. */
const sites = new WeakMap<object, Site>();
const reads = new Map<unknown, number>();

function siteHere(hook: string): Site {
  const [site, limit, start] = [{ hook }, Error.stackTraceLimit, now()];
  Error.stackTraceLimit = FRAMES;
  // V8 writes the text only when it is asked for.
  Error.captureStackTrace(site, siteHere);
  Error.stackTraceLimit = limit;
  // This is no part of the render's time.
  const call = currentCall();
  if (call) call.ms -= now() - start;
  return site;
}

function noteRead(context: unknown, hook: string): void {
  const [call, count] = [currentCall(), reads.get(context) ?? 0];
  reads.set(context, count + 1);
  if (!call || (count > SAMPLED && count % SAMPLED !== 0)) return;
  call.sites ??= new Map();
  if (!call.sites.has(context)) call.sites.set(context, siteHere(hook));
}

export const forgetReads = (): void => reads.clear();

const setter = (_args: unknown[], result: unknown): unknown => (result as unknown[])[1];
const context = ([given]: unknown[]): unknown => (Object(given).$$typeof ? given : undefined);

const KEYS: Record<string, (args: unknown[], result: unknown) => unknown> = {
  useState: setter,
  useReducer: setter,
  useOptimistic: setter,
  useActionState: setter,
  useFormState: setter,
  useTransition: setter,
  useSyncExternalStore: (args) => args[1],
  useContext: context,
  use: context,
};

export function watchCallSites(table: Dispatcher): void {
  for (const [name, keyOf] of Object.entries(KEYS)) {
    const hook = table[name];
    if (!hook) continue;
    table[name] = (...args) => {
      const result = hook(...args);
      const key = keyOf(args, result) as object;
      if (Object(key) !== key) return result;
      if (!sites.has(key)) sites.set(key, siteHere(name));
      if (keyOf === context) noteRead(key, name);
      return result;
    };
  }
}

export const stackOf = (key: unknown): string | undefined => sites.get(key as object)?.stack?.toString();
export const hookOf = (key: unknown): string | undefined => sites.get(key as object)?.hook;
