// Counts renders, commits and DOM mutations. Only counting bundles hold this module, and it loads before
// react-dom, which those builds make report each call of a component. The app's own code is untouched.
import { listenToReact } from "../../core/page/commits.ts";
import { type Fiber, namesOf, TAG } from "../../core/page/fiber.ts";
import type { StepCounts } from "./protocol.ts";

const COMPONENTS: number[] = [TAG.function, TAG.class, TAG.indeterminate, TAG.forwardRef, TAG.simpleMemo];

let rendersBy = new Map<string, number>();
let commits = 0;
let domMutations = 0;

/** Called with React's root after each commit. */
export const commitListeners: ((root: Fiber) => void)[] = [];

function nameOf(fiber: Fiber): string {
  if (fiber.tag === TAG.consumer) {
    let owner = fiber.return;
    while (owner && !COMPONENTS.includes(owner.tag)) owner = owner.return;
    return `${owner ? nameOf(owner) : ""}.Consumer`;
  }
  const { inner, displayName } = namesOf(fiber);
  // The bundler tells functions of one name apart by a suffix.
  return displayName ?? (String(inner.name).replace(/\$\d+$/, "") || "Anonymous");
}

/** Kept, so that counting a render adds nothing to what the app allocates. */
const names = new Map<unknown, string>();

function countRender(fiber: Fiber): void {
  // React keeps a form's status in hooks of its own.
  if (fiber.tag === TAG.element) return;
  const name = names.get(fiber.elementType) ?? nameOf(fiber);
  // A consumer is named after its owner.
  if (fiber.tag !== TAG.consumer) names.set(fiber.elementType, name);
  rendersBy.set(name, (rendersBy.get(name) ?? 0) + 1);
}

Object.assign(window, { statebenchRender: countRender });
listenToReact({
  onCommit(root) {
    commits++;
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
  const counts = {
    rendersBy: Object.fromEntries(rendersBy),
    commits,
    domMutations: domMutations + byTheApp(observer.takeRecords()),
  };
  rendersBy = new Map();
  commits = 0;
  domMutations = 0;
  return counts;
}
