// Counts renders, commits and DOM mutations. Only counting bundles hold this module, and it loads before
// react-dom, which those builds make report each call of a component. The app's own code is untouched.
import type { Fiber } from "./fiber.ts";
import type { StepCounts } from "./protocol.ts";

interface Named {
  displayName?: string;
  name?: string;
  render?: Named;
}

const HOST_COMPONENT = 5;
const CONSUMER = 9;
const MEMO = 14;
/** Functions, classes, those not yet known to be either, forwardRef, and memo of a plain function. */
const COMPONENTS = [0, 1, 2, 11, 15];

let rendersBy = new Map<string, number>();
let commits = 0;
let domMutations = 0;

/** Called with React's root after each commit. */
export const commitListeners: ((root: unknown) => void)[] = [];

function nameOf(fiber: Fiber): string {
  if (fiber.tag === CONSUMER) {
    let owner = fiber.return;
    while (owner && !COMPONENTS.includes(owner.tag)) owner = owner.return;
    return `${owner ? nameOf(owner) : ""}.Consumer`;
  }
  const type = fiber.type as Named;
  const inner = typeof type === "function" ? type : (type.render as Named);
  const wrapper = (fiber.return?.tag === MEMO ? fiber.return.type : fiber.elementType) as Named;
  // The bundler tells functions of one name apart by a suffix.
  const own = String(inner.name).replace(/\$\d+$/, "") || "Anonymous";
  return inner.displayName ?? type.displayName ?? wrapper?.displayName ?? own;
}

function countRender(fiber: Fiber): void {
  // React keeps a form's status in hooks of its own.
  if (fiber.tag === HOST_COMPONENT) return;
  const name = nameOf(fiber);
  rendersBy.set(name, (rendersBy.get(name) ?? 0) + 1);
}

Object.assign(window, {
  statebenchRender: countRender,
  __REACT_DEVTOOLS_GLOBAL_HOOK__: {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot(_renderer: number, root: unknown) {
      commits++;
      for (const listener of commitListeners) listener(root);
    },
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
