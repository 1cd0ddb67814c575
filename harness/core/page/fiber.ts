/** The parts of React's internal node that the harness reads. They are the same in React 17, 18 and 19. */
export interface Fiber {
  tag: number;
  type: unknown;
  elementType: unknown;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  index: number;
  key: string | null;
  alternate: Fiber | null;
  flags: number;
  stateNode: unknown;
  memoizedProps: unknown;
  memoizedState: unknown;
  updateQueue: unknown;
  dependencies: { firstContext: ContextRead | null } | null;
}

export interface Context {
  displayName?: unknown;
  _context?: Context;
}

export interface ContextRead {
  context: unknown;
  memoizedValue?: unknown;
  next: ContextRead | null;
}

export const TAG = {
  function: 0,
  class: 1,
  /** Not yet known to be either. */
  indeterminate: 2,
  element: 5,
  text: 6,
  consumer: 9,
  provider: 10,
  forwardRef: 11,
  suspense: 13,
  memo: 14,
  /** `memo` of a plain function, which needs no second fiber. */
  simpleMemo: 15,
  /** What an `Activity` hides its children with. */
  offscreen: 22,
  hoisted: 26,
  /** html, head and body. */
  singleton: 27,
} as const;

/** The flag of a component that rendered. */
export const PERFORMED_WORK = 1;

interface Named {
  displayName?: string;
  name?: string;
  render?: Named;
}

/** The function or class of a component, and any display name that it or its wrappers have. */
export function namesOf(fiber: Fiber): { inner: Named; displayName?: string } {
  const type = fiber.type as Named;
  const inner = typeof type === "function" ? type : (type.render as Named);
  const wrapper = (fiber.return?.tag === TAG.memo ? fiber.return.type : fiber.elementType) as Named;
  const displayName = inner.displayName ?? type.displayName ?? wrapper?.displayName;
  return { inner, displayName: typeof displayName === "string" ? displayName : undefined };
}

/** The context that a fiber provides, if it is a provider. */
export const contextOf = ({ tag, type }: Fiber): Context | undefined =>
  tag === TAG.provider ? ((type as Context)._context ?? (type as Context)) : undefined;

/** React's table of hooks. */
export type Dispatcher = Record<string, (...args: unknown[]) => unknown>;
