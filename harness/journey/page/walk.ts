// Reads a commit from React's tree, beside the tree that it replaced: who rendered, why, and to what effect.

import { hasNewChildren, walkCommit } from "../../core/page/commits.ts";
import { type Context, contextOf, type Fiber, PERFORMED_WORK, TAG } from "../../core/page/fiber.ts";
import { beginCommit, componentAround, discardedAt, fellBack, rerunsIn } from "../../core/page/work.ts";
import { stackOf } from "./call-sites.ts";
import type { Call } from "./calls.ts";
import { didCatch, takeCaughtMessages } from "./caught-errors.ts";
import { changesDom } from "./dom-changes.ts";
import { effectsChangedDom } from "./effects.ts";
import { FlowRecorder, hasOtherChildren, providedBy } from "./flow.ts";
import type { Commit, Remount, Tally } from "./protocol.ts";
import { hasDeferredValue, hasNewProps, ownReason, staleReads, whatChanged } from "./reasons.ts";
import { type Remounting, remountsForNothing, remountsUnder } from "./remounts.ts";
import { componentOf, identityOf, originAt, RENDERING, takeUnsent } from "./sources.ts";

interface Cause {
  origin: number;
  isMount?: boolean;
  isContext?: boolean;
}

/** A component that rendered in a commit. */
interface Render {
  /** The nearest one above it that did too. */
  above?: Render;
  /** Its tally, while it counts as idle. */
  idleIn?: Tally;
}

/** The corrections for a change to the DOM that came after the commit. */
function noLongerIdle(first: Render): Tally[] {
  const corrections: Tally[] = [];
  for (let render: Render | undefined = first; render; render = render.above) {
    if (render.idleIn) corrections.push([render.idleIn[0], render.idleIn[1], 0, -1]);
    render.idleIn = undefined;
  }
  return corrections;
}

/** A call makes a new list of hooks, even if React then keeps nothing else of it. */
const bailedOut = ({ tag, flags, memoizedState, alternate }: Fiber): boolean =>
  tag !== TAG.class && !(flags & PERFORMED_WORK) && !!alternate && memoizedState !== alternate.memoizedState;

/** React puts some work off to a later commit: a deferred value, and whatever is hidden. It has the earlier cause. */
const lastCauses = new WeakMap<Fiber, Cause>();

function remember(fiber: Fiber, cause: Cause): Cause {
  for (const each of [fiber, fiber.alternate]) if (each) lastCauses.set(each, cause);
  return cause;
}

/** The contexts that each component provides, in the order in which they were met. */
const provided = new Map<number, Context[]>();

/** The origin of a provider's value, if that is new. `writer` is the component that has the provider in its code. */
function originOfValue(fiber: Fiber, context: Context, writer: Fiber | undefined): number | undefined {
  if (fiber.memoizedProps === fiber.alternate?.memoizedProps) return undefined;
  const place = writer ? componentOf(writer) : -1;
  const siblings = provided.get(place) ?? [];
  if (!siblings.includes(context)) provided.set(place, [...siblings, context]);
  const [before, after] = [providedBy(fiber.alternate), providedBy(fiber)];
  if (!fiber.alternate || Object.is(before, after)) return undefined;
  return originAt(writer ?? fiber, {
    kind: "context",
    displayName: typeof context.displayName === "string" ? context.displayName : undefined,
    stack: stackOf(context),
    identity: identityOf(context),
    nth: (provided.get(place) ?? []).indexOf(context) + 1,
    ...whatChanged(before, after),
  });
}

/** A context's nearest provider. If its value is new, it has a cause, and an index in the flow. */
interface Provider {
  fiber: Fiber;
  cause?: Cause;
  value?: number;
}

function formAbove(fiber: Fiber): Fiber {
  for (let above = fiber.return; above; above = above.return) if (above.type === "form") return above;
  return fiber;
}

/** What the walk knows at one fiber. */
interface Scope {
  cause?: Cause;
  /** The nearest component at or above it, and the nearest that rendered. */
  holder?: Fiber;
  render?: Render;
  /** The render that wrote its children. */
  author?: number;
  /** Why it, or a fiber above it, was mounted again; and why those below it were. */
  remount?: Remounting;
  remounts?: Map<Fiber, Remounting>;
  /** Whether those draw what the old ones did, so that nobody would miss them. */
  repeats?: boolean;
  /** For a provider: the one of the same context that it hides. */
  hidden?: Provider;
  /** Whether the DOM changed at or below it. */
  hasChanged?: boolean;
}

let commits = 0;

export function readCommit(
  root: Fiber,
  reactMajor: number,
  calls: readonly Call[],
  onEffects: (corrections: Tally[]) => void,
): Commit {
  const commit = ++commits;
  const tallies = new Map<string, Tally>();
  const bailOuts: number[] = [];
  let otherCalls = 0;
  let mounts = 0;
  let caught: Commit["caught"];
  const didBlock = beginCommit(root, reactMajor);
  const work: Commit["work"] = [];

  function note(metric: Commit["work"][number][0], fiber: Fiber, count: number): void {
    if (count === 0) return;
    const component = componentAround(fiber);
    work.push([metric, component ? componentOf(component) : null, count]);
  }
  const providers = new Map<unknown, Provider | undefined>();
  const flow = new FlowRecorder(calls);

  function providerAt(fiber: Fiber, context: Context, owner?: number, holder?: Fiber): Provider {
    const writer = flow.renders[owner ?? -1]?.fiber ?? holder;
    const origin = originOfValue(fiber, context, writer);
    if (origin === undefined) return { fiber };
    // A value that is new only because its provider read another context is that one's doing.
    const earlier =
      writer?.alternate && !ownReason(writer, writer.alternate) ? lastCauses.get(writer) : undefined;
    const via =
      writer &&
      earlier &&
      !earlier.isContext &&
      originAt(writer, { kind: "context", via: [origin, earlier.origin] });
    const cause = earlier?.isContext ? earlier : { origin: via || origin, isContext: true };
    return { fiber, cause: remember(fiber, cause), value: flow.addValue(fiber, owner, origin) };
  }

  function contextCause(fiber: Fiber, before: Fiber): Cause | undefined {
    for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
      const cause = providers.get(read.context)?.cause;
      if (cause) return cause;
    }
    const [stale] = staleReads(fiber, before);
    if (!stale) return undefined;
    const provider = providers.get(stale)?.fiber;
    // The one context that has no provider is a form's status.
    return provider ? lastCauses.get(provider) : { origin: originAt(formAbove(fiber), { kind: "state" }) };
  }

  /** What, if it were taken away, would save this render. */
  function causeOf(fiber: Fiber, { cause: inherited, holder }: Scope, remount?: Remount): Cause {
    const before = fiber.alternate;
    if (!before)
      return inherited?.isMount
        ? inherited
        : { origin: originAt(fiber, { kind: "mount", remount }), isMount: true };
    const fromParent = hasNewProps(fiber, before) && (inherited ?? (holder && lastCauses.get(holder)));
    if (fromParent) return fromParent;
    const own = ownReason(fiber, before);
    if (own) return { origin: originAt(fiber, own) };
    return (
      contextCause(fiber, before) ??
      (hasDeferredValue(fiber, before) ? lastCauses.get(fiber) : undefined) ?? {
        origin: originAt(fiber, { kind: "other" }),
      }
    );
  }

  function newValuesFor(fiber: Fiber): number[] {
    const values: number[] = [];
    for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
      const value = providers.get(read.context)?.value;
      if (value !== undefined) values.push(value);
    }
    return values;
  }

  function enter(fiber: Fiber, around: Scope): Scope {
    const remount = around.remount ?? around.remounts?.get(fiber);
    const isRepeat = !!around.repeats && !!remount;
    const isComponent = RENDERING.includes(fiber.tag);
    const didRender = isComponent && fiber.flags & PERFORMED_WORK;
    const cause = didRender ? remember(fiber, causeOf(fiber, around, remount?.why)) : around.cause;
    const didBailOut = isComponent && bailedOut(fiber);
    if (didBailOut) bailOuts.push(componentOf(fiber));
    if ((didRender || didBailOut) && fiber.tag !== TAG.class && fiber.tag !== TAG.consumer)
      flow.addCall(fiber);
    if (didCatch(fiber, reactMajor))
      caught ??= { boundary: componentOf(fiber), messages: takeCaughtMessages() };
    note("fallbacks", fiber, Number(fellBack(fiber)));
    note("discarded-elements", fiber, discardedAt(fiber, root));
    note("effect-reruns", fiber, rerunsIn(fiber));
    const owner = flow.ownerOf(fiber, around.author);
    const reads = didRender ? newValuesFor(fiber) : [];
    const author =
      didRender && cause
        ? flow.addRender({ fiber, owner, reads, cause: cause.origin, isRepeat, remount })
        : owner;

    const context = contextOf(fiber);
    const hidden = providers.get(context);
    if (context) providers.set(context, providerAt(fiber, context, owner, around.holder));
    const hasChanged = changesDom(fiber);
    const found = hasNewChildren(fiber) ? remountsUnder(fiber) : undefined;
    const writer = flow.renders[author ?? -1]?.fiber;
    // Below a new wrapper, what was mounted again is still to be met.
    const remounts = found?.size
      ? new Map([...found].map(([top, how]) => [top, { ...how, writer }]))
      : around.remounts;
    const repeats = isRepeat || remountsForNothing(fiber, found);
    if (!repeats && (hasChanged || hasOtherChildren(fiber))) flow.addEffect(author);
    const holder = isComponent && fiber.tag !== TAG.consumer ? fiber : around.holder;
    const render = didRender ? { above: around.render } : around.render;
    return { cause, holder, render, author, remount, remounts, repeats, hidden, hasChanged };
  }

  function leave(fiber: Fiber, own: Scope, around: Scope): void {
    const context = contextOf(fiber);
    if (context) providers.set(context, own.hidden);
    const { render, cause, hasChanged = false } = own;
    const isChange =
      render && render !== around.render && cause
        ? tallyRender(fiber, render, cause, hasChanged)
        : hasChanged;
    around.hasChanged ||= isChange;
  }

  /** Gives whether the DOM changed at or below it, by its effects too. */
  function tallyRender(fiber: Fiber, render: Render, cause: Cause, isChangedBelow: boolean): boolean {
    // The clean-up of a component that a later commit removes says nothing about this render.
    const onLateChange = (): unknown => commit === commits && onEffects(noLongerIdle(render));
    const hasChanged = effectsChangedDom(fiber, onLateChange) || isChangedBelow;
    if (fiber.tag === TAG.class || fiber.tag === TAG.consumer) otherCalls++;
    const component = componentOf(fiber);
    const tally = tallies.get(`${component} ${cause.origin}`) ?? [component, cause.origin, 0, 0];
    tallies.set(`${component} ${cause.origin}`, tally);
    tally[2]++;
    if (!fiber.alternate) mounts++;
    if (fiber.alternate && !hasChanged) {
      tally[3]++;
      render.idleIn = tally;
    }
    return hasChanged;
  }

  walkCommit<Scope>(root, {}, { enter, leave });
  // That may meet further origins, which must be sent with it.
  const finished = flow.finish();
  return {
    type: "commit",
    ...takeUnsent(),
    tallies: [...tallies.values()],
    bailOuts,
    otherCalls,
    mounts,
    didBlock,
    work,
    caught,
    flow: finished,
  };
}
