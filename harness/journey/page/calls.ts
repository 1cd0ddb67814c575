// The calls of function components since the last commit, in their order.

export interface Call {
  /** Until the next call, or until React stopped rendering. */
  ms: number;
  /** The keys that it used, of each new object that it was given. */
  keys?: Map<object, Set<string>>;
  /** Where it read each context. */
  sites?: Map<unknown, { stack?: string }>;
}

let calls: Call[] = [];

export const currentCall = (): Call | undefined => calls.at(-1);
export const nextCall = (): unknown => calls.push({ ms: 0 });

export function takeCalls(): Call[] {
  const taken = calls;
  calls = [];
  return taken;
}
