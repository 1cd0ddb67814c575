// Records what led to what in one commit, from which Node works out what each fix would save.
import { contextOf, type Fiber, TAG } from "../../core/page/fiber.ts";
import type { Call } from "./calls.ts";
import { whatEffectsDid } from "./effects.ts";
import { keysUsed } from "./key-reads.ts";
import type { Flow, NewValue, Remounted, Rendering } from "./protocol.ts";
import { comparesProps, describeOwnReason, hasNewProps, MOST_KEYS } from "./reasons.ts";
import type { Remounting } from "./remounts.ts";
import { changedKeys, holdsElement, isElement, isPlain, sameData } from "./same-data.ts";
import { shiftFinder } from "./shifts.ts";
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

interface Recorded extends Pick<Rendering, "owner" | "reads" | "cause" | "hasEffect"> {
  fiber: Fiber;
  /** A mount in a subtree that was thrown away for nothing. It goes if its owner does. */
  isRepeat: boolean;
  remount?: Remounting;
}

const remountedIn = ({ remount }: Recorded): Remounted | undefined =>
  remount?.spared && remount.writer
    ? {
        why: remount.why,
        writer: componentOf(remount.writer),
        inner: remount.why === "type" ? componentOf(remount.top) : undefined,
        needsMemo: remount.spared === "with memo" || undefined,
      }
    : undefined;

export class FlowRecorder {
  readonly renders: Recorded[] = [];
  /** The function components that were called, in the tree's order. */
  private readonly called: Fiber[] = [];
  private readonly values: (Pick<NewValue, "origin" | "owner"> & { fiber: Fiber })[] = [];
  /** By its props, who wrote each element that was passed on as `children`. */
  private readonly owners = new Map<unknown, number | undefined>();
  private readonly withStack = new Set<string>();

  constructor(private readonly calls: readonly Call[]) {}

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

  addCall(fiber: Fiber): void {
    this.called.push(fiber);
  }

  addRender(render: Recorded): number {
    const { fiber, owner } = render;
    if (fiber.memoizedProps !== fiber.alternate?.memoizedProps)
      this.pass((fiber.memoizedProps as Props).children, owner);
    return this.renders.push(render) - 1;
  }

  addValue(fiber: Fiber, owner: number | undefined, origin: number): number {
    return this.values.push({ fiber, owner, origin }) - 1;
  }

  addEffect(render: number | undefined): void {
    Object.assign(this.renders[render ?? -1] ?? {}, { hasEffect: true });
  }

  /** Calls pair with fibers in order, unless React threw some away. The time is then shared out. */
  private callsByFiber(): (fiber: Fiber) => Call {
    const { calls, called, renders } = this;
    const paired = new Map(
      calls.length === called.length ? called.map((fiber, at) => [fiber, calls[at] as Call]) : [],
    );
    const total = calls.reduce((sum, { ms }) => sum + ms, 0);
    const shared = { ms: paired.size > 0 ? 0 : total / Math.max(calls.length, renders.length) };
    return (fiber) => paired.get(fiber) ?? shared;
  }

  /** One stack for each component and value is enough. */
  private stacksOf(component: number, reads: readonly number[], { sites }: Call): Rendering["stacks"] {
    if (!sites) return undefined;
    const stacks = reads.flatMap((value) => {
      const site = sites.get(contextOf(this.values[value]?.fiber as Fiber));
      if (!site || this.withStack.has(`${component} ${value}`)) return [];
      this.withStack.add(`${component} ${value}`);
      return [[value, String(site.stack)]];
    });
    return Object.fromEntries(stacks);
  }

  /** Nothing can be saved in a commit that only mounts. */
  finish(): Flow | undefined {
    if (!this.renders.some(({ fiber, remount }) => fiber.alternate || remount)) return undefined;
    const callOf = this.callsByFiber();
    const isShifted = shiftFinder();
    // Only hooks show which keys are used.
    const unseen = new Set(
      this.renders.flatMap(({ fiber: { tag }, reads }) =>
        tag === TAG.class || tag === TAG.consumer ? reads : [],
      ),
    );
    const values = this.values.map(({ fiber, ...rest }, index): NewValue => {
      const [before, after] = [providedBy(fiber.alternate), providedBy(fiber)];
      const hasKeys = isPlain(before) && isPlain(after) && !unseen.has(index);
      const keys = hasKeys ? keysUsed(this.calls, after, changedKeys(before, after)) : undefined;
      const changed = hasKeys ? changedKeys(before, after, (a, b) => !isPlain(b) || sameData(a, b)) : [];
      return {
        ...rest,
        hasData: !sameData(before, after),
        changedObjects: changed.slice(0, MOST_KEYS),
        keys,
      };
    });
    const renders = this.renders.map((recorded): Rendering => {
      const { fiber, owner, reads, cause, hasEffect, isRepeat } = recorded;
      const [call, before] = [callOf(fiber), fiber.alternate];
      const [component, ms] = [componentOf(fiber), Math.max(0, Math.round(1e4 * call.ms) / 1e4)];
      if (!before) {
        const why = isRepeat ? { owner, hasNewProps: true } : { hasOwnReason: true };
        return { component, cause, ms, ...why, reads: [], remounted: remountedIn(recorded) };
      }
      const [old, props] = [before.memoizedProps as Props, fiber.memoizedProps as Props];
      const isNew = hasNewProps(fiber, before);
      const changed = isNew ? Object.keys({ ...old, ...props }).filter((key) => old[key] !== props[key]) : [];
      const effects = whatEffectsDid(fiber, before);
      const own = describeOwnReason(fiber, before);
      const isHandedData = changed.some((key) => !sameData(old[key], props[key]));
      const hasOwnReason = !!own || (!isNew && reads.length === 0);
      // What changed with nothing new to go on may be a mutated object, or only a clock or a measurement.
      const isExplained = hasOwnReason || changed.length > 0 || reads.length > 0;
      return {
        component,
        cause,
        ms,
        owner,
        reads,
        own,
        uses: call.keys && [...call.keys.values()].flatMap((keys) => [...keys]),
        stacks: this.stacksOf(component, reads, call),
        unstable:
          isNew && !isHandedData && !changed.some((key) => holdsElement(props[key])) ? changed : undefined,
        isMemo: comparesProps(fiber) || undefined,
        isShifted: (isHandedData && isShifted(fiber, changed)) || undefined,
        hasNewProps: isNew || undefined,
        isHandedAnything: changed.length > 0 || undefined,
        isHandedData: isHandedData || undefined,
        hasOwnReason: hasOwnReason || undefined,
        hasEffect: (isExplained && (hasEffect || effects.hasEffect)) || undefined,
        mayHaveEffect: hasEffect || effects.hasEffect || effects.mayHaveEffect || undefined,
      };
    });
    return { renders, values, isTyping: ["input", "change", "focusout"].includes(window.event?.type ?? "") };
  }
}
