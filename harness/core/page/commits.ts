// Every build of React reports its commits to the hook that its DevTools use. Only counting pages have this.
import type { Fiber } from "./fiber.ts";

export interface Renderer {
  version?: string;
  reconcilerVersion?: string;
  rendererPackageName?: string;
  bundleType?: number;
  currentDispatcherRef?: object;
}

export const renderers = new Map<number, Renderer>();

export const versionOf = ({ reconcilerVersion, version }: Renderer): string =>
  String(reconcilerVersion ?? version);

export const majorOf = (renderer: Renderer): number => Number.parseInt(versionOf(renderer), 10);

/** Before React loads. `root` is the top of the tree that was committed. */
export function listenToReact(listener: {
  onRenderer?(renderer: Renderer): void;
  onCommit(root: Fiber, renderer: Renderer): void;
}): void {
  Object.assign(window, {
    __REACT_DEVTOOLS_GLOBAL_HOOK__: {
      supportsFiber: true,
      renderers,
      inject(renderer: Renderer): number {
        listener.onRenderer?.(renderer);
        return renderers.set(renderers.size + 1, renderer).size;
      },
      onCommitFiberRoot: (id: number, root: { current: Fiber }): void =>
        listener.onCommit(root.current, renderers.get(id) ?? {}),
      onCommitFiberUnmount(): void {},
    },
  });
}

/** Below a child that React reused, nothing was done, and the flags are those of an earlier render. */
export const hasNewChildren = (fiber: Fiber): boolean => fiber.child !== fiber.alternate?.child;

export interface Visitor<Scope> {
  /** Gives what the fiber's children inherit. */
  enter(fiber: Fiber, around: Scope): Scope;
  leave?(fiber: Fiber, own: Scope, around: Scope): void;
}

/** Visits the fibers that a commit worked on, in the tree's order. */
export function walkCommit<Scope>(fiber: Fiber, around: Scope, visitor: Visitor<Scope>): void {
  const own = visitor.enter(fiber, around);
  if (hasNewChildren(fiber))
    for (let child = fiber.child; child; child = child.sibling) walkCommit(child, own, visitor);
  visitor.leave?.(fiber, own, around);
}
