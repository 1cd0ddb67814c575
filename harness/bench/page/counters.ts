// Counts renders, commits and DOM mutations. Only counting bundles hold this module, and it loads before
// react-dom, which those builds make report each call of a component. The app's own code is untouched.
import { listenToReact, majorOf, type Visitor, walkCommit } from "../../core/page/commits.ts";
import { type Fiber, namesOf, TAG } from "../../core/page/fiber.ts";
import { beginCommit, componentAround, fellBack, rerunsIn } from "../../core/page/work.ts";
import type { StepCounts } from "./protocol.ts";

type Tally = Map<string, number>;

const rendersBy: Tally = new Map();
const uncommitted: Tally = new Map();
const blocking: Tally = new Map();
const fallbacks: Tally = new Map();
const reruns: Tally = new Map();

const add = (tally: Tally, name: string, count: number): unknown =>
  tally.set(name, (tally.get(name) ?? 0) + count);

/** Its names stay, so that the next step allocates nothing for them. */
function take(tally: Tally): Record<string, number> {
  const counted = [...tally].filter(([, count]) => count > 0);
  for (const [name] of counted) tally.set(name, 0);
  return Object.fromEntries(counted);
}

let commits = 0;
let domMutations = 0;

/** Called with React's root after each commit. */
export const commitListeners: ((root: Fiber) => void)[] = [];

function nameOf(fiber: Fiber): string {
  if (fiber.tag === TAG.consumer) {
    const owner = componentAround(fiber);
    return `${owner ? nameOf(owner) : ""}.Consumer`;
  }
  const { inner, displayName } = namesOf(fiber);
  // The bundler tells functions of one name apart by a suffix.
  return displayName ?? (String(inner.name).replace(/\$\d+$/, "") || "Anonymous");
}

/** Kept, so that counting a render adds nothing to what the app allocates. */
const names = new Map<unknown, string>();

function knownName(fiber: Fiber): string {
  const name = names.get(fiber.elementType) ?? nameOf(fiber);
  // A consumer is named after its owner.
  if (fiber.tag !== TAG.consumer) names.set(fiber.elementType, name);
  return name;
}

function countRender(fiber: Fiber): void {
  // React keeps a form's status in hooks of its own.
  if (fiber.tag === TAG.element) return;
  const name = knownName(fiber);
  add(rendersBy, name, 1);
  add(uncommitted, name, 1);
}

let didBlock = true;

/** A commit answers for every call since the last, as `renders` counts those that bail out too. */
function settle(count: number, name: string): void {
  if (didBlock) add(blocking, name, count);
  uncommitted.set(name, 0);
}

const counting: Visitor<void> = {
  enter(fiber) {
    const count = rerunsIn(fiber);
    if (count > 0) add(reruns, knownName(fiber), count);
    if (fellBack(fiber)) add(fallbacks, knownName(componentAround(fiber) as Fiber), 1);
  },
};

Object.assign(window, { statebenchRender: countRender });
listenToReact({
  onCommit(root, renderer) {
    commits++;
    didBlock = beginCommit(root, majorOf(renderer));
    uncommitted.forEach(settle);
    walkCommit(root, undefined, counting);
    for (const listener of commitListeners) listener(root);
  },
});

// The harness itself restyles the container, to pause its drawing.
const byTheApp = (records: MutationRecord[]): number =>
  records.filter(({ type, target }) => type !== "attributes" || (target as Element).id !== "app").length;

const observer = new MutationObserver((records) => {
  domMutations += byTheApp(records);
});
observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });

/** The counts since the last call. */
export function takeCounts(): StepCounts {
  didBlock = true;
  uncommitted.forEach(settle);
  const counts = {
    rendersBy: take(rendersBy),
    sharesOf: {
      "blocking-renders": take(blocking),
      fallbacks: take(fallbacks),
      "effect-reruns": take(reruns),
    },
    commits,
    domMutations: domMutations + byTheApp(observer.takeRecords()),
  };
  commits = 0;
  domMutations = 0;
  return counts;
}
