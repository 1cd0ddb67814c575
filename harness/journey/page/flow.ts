// Records what led to what in one commit, from which Node works out what a change to a context would save.
import { type Fiber, TAG } from "../../core/page/fiber.ts";
import { whatEffectsDid } from "./effects.ts";
import { keysUsed } from "./key-reads.ts";
import type { Flow, NewValue, Rendering } from "./protocol.ts";
import { hasNewProps, ownReason } from "./reasons.ts";
import { changedKeys, isElement, isPlain, sameData } from "./same-data.ts";
import { componentOf } from "./sources.ts";

type Props = Record<string, unknown>;

export const providedBy = (fiber: Fiber | null): unknown =>
  (fiber?.memoizedProps as Props | undefined)?.value;

/** Whether a child came or went, even one that draws nothing. */
export function hasOtherChildren({ child, alternate }: Fiber): boolean {
  if (!alternate || child === alternate.child) return false;
  let [fresh, old] = [child, alternate.child];
  while (fresh?.alternate && old) [fresh, old] = [fresh.sibling, old.sibling];
  return !!fresh || !!old;
}

export class FlowRecorder {
  readonly renders: (Pick<Rendering, "owner" | "reads" | "hasEffect"> & {
    fiber: Fiber;
    isRepeat: boolean;
  })[] = [];
  private readonly values: (Pick<NewValue, "origin" | "owner"> & { fiber: Fiber })[] = [];
  /** By its props, who wrote each element that was passed on as `children`. */
  private readonly owners = new Map<unknown, number | undefined>();

  private pass(children: unknown, owner: number | undefined): void {
    if (Array.isArray(children)) for (const child of children) this.pass(child, owner);
    if (!isElement(children) || this.owners.has(children.props)) return;
    this.owners.set(children.props, owner);
    // A fragment's fiber does not keep its props.
    if (typeof children.type === "symbol") this.pass((children.props as Props).children, owner);
  }

  ownerOf({ memoizedProps }: Fiber, around: number | undefined): number | undefined {
    return this.owners.has(memoizedProps) ? this.owners.get(memoizedProps) : around;
  }

  /** A repeat is a mount in a subtree that was thrown away for nothing. It goes if its owner does. */
  addRender(fiber: Fiber, owner: number | undefined, reads: number[], isRepeat: boolean): number {
    if (fiber.memoizedProps !== fiber.alternate?.memoizedProps)
      this.pass((fiber.memoizedProps as Props).children, owner);
    return this.renders.push({ fiber, owner, reads, isRepeat }) - 1;
  }

  addValue(fiber: Fiber, owner: number | undefined, origin: number): number {
    return this.values.push({ fiber, owner, origin }) - 1;
  }

  addEffect(render: number | undefined): void {
    Object.assign(this.renders[render ?? -1] ?? {}, { hasEffect: true });
  }

  /** The costly part is left until it is known that a context changed. */
  finish(ms: number): Flow | undefined {
    if (this.values.length === 0) return undefined;
    // Only hooks show which keys are used.
    const unseen = new Set(
      this.renders.flatMap(({ fiber: { tag }, reads }) =>
        tag === TAG.class || tag === TAG.consumer ? reads : [],
      ),
    );
    const values = this.values.map(({ fiber, ...rest }, index): NewValue => {
      const [before, after] = [providedBy(fiber.alternate), providedBy(fiber)];
      const hasKeys = isPlain(before) && isPlain(after) && !unseen.has(index);
      const keys = hasKeys ? keysUsed(after, changedKeys(before, after)) : undefined;
      return { ...rest, hasData: !sameData(before, after), keys };
    });
    const renders = this.renders.map(({ fiber, owner, reads, hasEffect, isRepeat }): Rendering => {
      const [component, before] = [componentOf(fiber), fiber.alternate];
      if (isRepeat) return { component, owner, reads: [], hasNewProps: true };
      if (!before) return { component, reads: [], hasOwnReason: true };
      const [old, props] = [before.memoizedProps as Props, fiber.memoizedProps as Props];
      const isNew = hasNewProps(fiber, before);
      const changed = isNew ? Object.keys({ ...old, ...props }).filter((key) => old[key] !== props[key]) : [];
      const effects = whatEffectsDid(fiber, before);
      const hasOwnReason = !!ownReason(fiber, before) || (!isNew && reads.length === 0);
      // What changed with nothing new to go on may be a mutated object, or only a clock or a measurement.
      const isExplained = hasOwnReason || changed.length > 0 || reads.length > 0;
      return {
        component,
        owner,
        reads,
        hasNewProps: isNew || undefined,
        isHandedAnything: changed.length > 0 || undefined,
        isHandedData: changed.some((key) => !sameData(old[key], props[key])) || undefined,
        hasOwnReason: hasOwnReason || undefined,
        hasEffect: (isExplained && (hasEffect || effects.hasEffect)) || undefined,
        mayHaveEffect: hasEffect || effects.hasEffect || effects.mayHaveEffect || undefined,
      };
    });
    return { renders, values, ms };
  }
}
