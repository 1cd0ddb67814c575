// When the app last did something, and the changes to its DOM, in shadow roots too.
import { patchMethod } from "../../core/page/patch.ts";
import type { Feature } from "./protocol.ts";

export const now = performance.now.bind(performance);
export const nativeTimeout = window.setTimeout.bind(window);
export const nativeFrame = window.requestAnimationFrame.bind(window);

export const activity = {
  at: now(),
  /** How often code ran that is surely the app's, and not that of Puppeteer looking for an element. */
  acts: 0,
  uses: new Set<Feature>(),
  /** Why the counts of this step may be wrong. */
  doubts: new Set<string>(),
};

export function touch(): void {
  activity.at = now();
}

export function act(): void {
  activity.acts++;
  touch();
}

// React posts a message for each piece of a long render, during which the DOM stands still.
patchMethod(MessagePort.prototype, "postMessage", (post, args) => {
  act();
  return post(...args);
});

for (const name of ["requestAnimationFrame", "requestIdleCallback"]) {
  patchMethod(window, name, (request, args) => {
    touch();
    return request(...args);
  });
}

// A script can send these itself, as `page.select` does.
for (const type of ["click", "input", "change", "keydown", "submit", "focusin"])
  window.addEventListener(type, () => activity.acts++, true);

export const mutationListeners: ((count: number) => void)[] = [];

function report({ length }: MutationRecord[]): number {
  if (length > 0) {
    act();
    for (const listener of mutationListeners) listener(length);
  }
  return length;
}

const observer = new MutationObserver(report);
const seen = new WeakSet<Node>();
let watched: WeakRef<Document | ShadowRoot>[] = [];

/** The mutations since the last were reported. */
export const takeMutations = (): number => report(observer.takeRecords());

export function watch(root: Document | ShadowRoot): void {
  if (seen.has(root)) return;
  seen.add(root);
  watched.push(new WeakRef(root));
  if (root instanceof ShadowRoot) activity.uses.add("shadow roots");
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
}

/** The document and its shadow roots. */
export function roots(): (Document | ShadowRoot)[] {
  watched = watched.filter((reference) => reference.deref());
  return watched.flatMap((reference) => reference.deref() ?? []);
}

patchMethod(Element.prototype, "attachShadow", (attach, args) => {
  const root = attach(...args) as ShadowRoot;
  watch(root);
  return root;
});

/** Shadow roots that came as HTML are made by the parser. */
function watchDeclared(root: Document | ShadowRoot): void {
  for (const { shadowRoot } of root.querySelectorAll("*")) {
    if (!shadowRoot) continue;
    watch(shadowRoot);
    watchDeclared(shadowRoot);
  }
}

export function watchDocument(): void {
  if (seen.has(document)) return;
  watch(document);
  if (document.readyState !== "loading") watchDeclared(document);
  else document.addEventListener("readystatechange", () => watchDeclared(document), { once: true });
}

watchDocument();
