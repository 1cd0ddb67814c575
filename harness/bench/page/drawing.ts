// Pausing the page's drawing, without the app being able to tell. A paused screen has no layout, so it
// cannot hold the focus or be observed. An app that asks for either ends the pause for good.
import { patchClass, patchMethod } from "../../core/page/patch.ts";
import { runTask } from "./clock/tasks.ts";

const container = document.getElementById("app") as HTMLElement;
const { focus, blur } = HTMLElement.prototype;
const activeElement = Object.getOwnPropertyDescriptor(Document.prototype, "activeElement");

let isPaused = false;
let mustDraw = false;
/** What has the focus, as far as the app can tell, while drawing is paused. */
let standIn: HTMLElement | undefined;

/** Whether the app has observers that only a frame can call, and how often they have been. */
export const observers = { exist: false, calls: 0 };

Object.defineProperty(Document.prototype, "activeElement", {
  ...activeElement,
  get(this: Document) {
    return this === document && standIn?.isConnected ? standIn : activeElement?.get?.call(this);
  },
});

function announce(target: HTMLElement, type: string, bubbling: string, other?: HTMLElement): void {
  const options = { composed: true, view: window, relatedTarget: other };
  target.dispatchEvent(new FocusEvent(type, options));
  target.dispatchEvent(new FocusEvent(bubbling, { ...options, bubbles: true }));
}

function dropStandIn(next?: HTMLElement): HTMLElement | undefined {
  const previous = standIn?.isConnected ? standIn : undefined;
  standIn = undefined;
  if (previous) announce(previous, "blur", "focusout", next);
  return previous;
}

/** Moves the focus as a person does, or with no element, takes it away. The mouse draws no ring around it. */
export function moveFocus(element: HTMLElement | undefined, isByMouse = false): void {
  if (document.activeElement === (element ?? document.body)) return;
  const previous = dropStandIn(element);
  const isHidden = isPaused && element && container.contains(element);
  if (element && !isHidden) {
    focus.call(element, { preventScroll: true, focusVisible: !isByMouse });
    return;
  }
  if (document.activeElement !== document.body) blur.call(document.activeElement as HTMLElement);
  standIn = element;
  if (element) announce(element, "focus", "focusin", previous);
}

/** Unlike `display: none`, a pause still does any layout that a script asks for, on the script's time. */
export function setDrawing(isOn: boolean): void {
  if (isPaused === !(isOn || mustDraw)) return;
  isPaused = !isPaused;
  container.style.contentVisibility = isPaused ? "hidden" : "";
  if (isPaused || !standIn) return;
  // The app has heard of this focus already.
  const hush = (event: Event): void => event.stopImmediatePropagation();
  for (const type of ["focus", "focusin"]) window.addEventListener(type, hush, true);
  focus.call(standIn, { preventScroll: true });
  for (const type of ["focus", "focusin"]) window.removeEventListener(type, hush, true);
  standIn = undefined;
}

function drawForGood(original: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  mustDraw = true;
  setDrawing(true);
  return original(...args);
}

for (const { prototype } of [HTMLElement, SVGElement]) {
  for (const name of ["focus", "blur"]) patchMethod(prototype, name, drawForGood);
}
for (const name of ["show", "showModal"]) patchMethod(HTMLDialogElement.prototype, name, drawForGood);

for (const { name, prototype } of [ResizeObserver, IntersectionObserver]) {
  patchClass(name, (create, [callback, options]) => {
    const deliver = (...args: unknown[]): void => {
      observers.calls++;
      runTask(() => (callback as (...args: unknown[]) => void).apply(args[1], args));
    };
    return create(deliver, options);
  });
  patchMethod(prototype, "observe", (observe, args) => {
    observers.exist = true;
    return drawForGood(observe, args);
  });
}

let readsLayout = false;
const { getBoundingClientRect } = Element.prototype;
patchMethod(Element.prototype, "getBoundingClientRect", (read, args) => {
  readsLayout = true;
  return read(...args);
});

const computedStyle = window.getComputedStyle.bind(window);

/** Works out every style that is out of date, also in a paused page, and lays nothing out. */
export function catchUpStyle(): void {
  computedStyle(container.firstElementChild ?? container).getPropertyValue("color");
}

/**
 * A person acts on a screen that has been laid out. So an app that measures an element, as a ripple does,
 * must not pay for the layout that earlier steps left undone in a paused page.
 */
export function catchUpLayout(): void {
  if (readsLayout && isPaused && container.firstElementChild)
    getBoundingClientRect.call(container.firstElementChild);
}
