// What a component's own effects did, which React's tree does not show.
import { type Dispatcher, type Fiber, TAG } from "../../core/page/fiber.ts";
import { takeMutations } from "./activity.ts";
import type { Rendering } from "./protocol.ts";
import { changedHooks } from "./reasons.ts";
import { sameData } from "./same-data.ts";

type Run = (...args: unknown[]) => unknown;

/** One for each component. Layout effects run before their commit is read, and the others after it. */
interface Owner {
  hasChanged: boolean;
  onLateChange?(): void;
}

interface Effect {
  create: Run;
  deps: unknown[] | null;
  next: Effect;
}

const owners = new WeakMap<object, Owner>();
/** For each effect of a render: its component, once a commit has told that. */
const links = new WeakMap<Run, { owner: Owner; create: Run }>();
const patched = new WeakSet<object>();

function watching(run: Run, link: { owner: Owner }, isLate: boolean): Run {
  return function (this: unknown, ...args) {
    takeMutations();
    const result = run.apply(this, args);
    if (takeMutations() > 0) {
      if (isLate) link.owner.onLateChange?.();
      else link.owner.hasChanged = true;
    }
    return typeof result === "function" ? watching(result as Run, link, isLate) : result;
  };
}

export function watchEffects(table: Dispatcher): void {
  for (const name of ["useEffect", "useLayoutEffect"]) {
    const hook = table[name] as Run;
    table[name] = (create, deps) => {
      if (typeof create !== "function") return hook(create, deps);
      const link = { owner: { hasChanged: false }, create: create as Run };
      const effect = watching(create as Run, link, name === "useEffect");
      links.set(effect, link);
      return hook(effect, deps);
    };
  }
}

/** For a component that rendered: whether its effects have changed the DOM. `onLateChange` hears of those yet to run. */
export function effectsChangedDom(fiber: Fiber, onLateChange: () => void): boolean {
  const owner = owners.get(fiber) ??
    (fiber.alternate && owners.get(fiber.alternate)) ?? { hasChanged: false };
  owners.set(fiber, owner);
  let { hasChanged } = owner;
  if (fiber.tag === TAG.class) {
    const instance = fiber.stateNode as { componentDidUpdate?: Run };
    if (instance.componentDidUpdate && !patched.has(instance))
      instance.componentDidUpdate = watching(instance.componentDidUpdate, { owner }, false);
    patched.add(instance);
  }
  const last = (fiber.updateQueue as { lastEffect?: Effect } | null)?.lastEffect;
  for (let effect = last?.next; effect; effect = effect === last ? undefined : effect.next) {
    const link = links.get(effect.create);
    hasChanged ||= !!link?.owner.hasChanged;
    if (link) link.owner = owner;
  }
  Object.assign(owner, { hasChanged: false, onLateChange });
  return hasChanged;
}

/** Most effects with no dependency list only keep a ref up to date: `() => { ref.current = value; }`. */
const SETS_A_REF = /^(function\s*)?\(\)\s*(=>)?[\s{]*[\w$]+\.current\s*=\s*[!\w$.]+[\s;}]*$/;

/** Redux and Zustand 4 read a store through React's shim, whose own effects only note the value that was rendered. */
const NOTES_A_SNAPSHOT = /\.(hasValue|getSnapshot)\s*=[^=]/;

/** An effect that is given new data may draw a chart or save a draft, whatever the DOM shows. */
export function whatEffectsDid(fiber: Fiber, before: Fiber): Pick<Rendering, "hasEffect" | "mayHaveEffect"> {
  if (fiber.tag === TAG.class) return { mayHaveEffect: "componentDidUpdate" in (fiber.stateNode as object) };
  const effects = changedHooks(fiber, before)
    .filter(({ hook }) => !hook.queue && Object.hasOwn(Object(hook.memoizedState), "deps"))
    .map(({ hook, old }) => [hook.memoizedState, old.memoizedState] as [Effect, Effect])
    .filter(([{ create }]) => links.has(create));
  const codeOf = ({ create }: Effect): string => String(links.get(create)?.create);
  return {
    hasEffect: effects.some(
      ([effect, old]) => !sameData(old.deps, effect.deps) && !NOTES_A_SNAPSHOT.test(codeOf(effect)),
    ),
    mayHaveEffect: effects.some(([effect]) => !effect.deps && !SETS_A_REF.test(codeOf(effect))),
  };
}
