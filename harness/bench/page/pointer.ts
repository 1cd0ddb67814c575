// A press of the mouse: the events that a browser sends, in its order, each in a task of its own so
// that React renders between them.
import { runTask } from "./clock/tasks.ts";
import { skipsTime } from "./clock/timers.ts";
import { moveFocus } from "./drawing.ts";

/** How long the button is down. Where that would take real time it is left out, since a page that waits goes cold. */
export const HELD_MS = 50;

export const FOCUSABLE =
  "a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]:not([contenteditable=false])";

const MOUSE = { bubbles: true, cancelable: true, composed: true, view: window, detail: 1 };
const POINTER = { ...MOUSE, pointerId: 1, pointerType: "mouse", isPrimary: true };

export function inTurn([first, ...rest]: (() => unknown)[]): void {
  first?.();
  if (rest.length > 0) runTask(() => inTurn(rest));
}

/** The element of a selector, as it is now: an event's handlers may replace it or take it away. */
function tracking(first: HTMLElement, selector: string): () => HTMLElement {
  let element = first;
  return () => {
    if (!element.isConnected) element = document.querySelector(selector) ?? document.body;
    return element;
  };
}

/** Makes the events, and returns the function that sends them. */
export function preparePress(element: HTMLElement, selector: string): () => void {
  const target = tracking(element, selector);
  const pointerDown = new PointerEvent("pointerdown", { ...POINTER, detail: 0, buttons: 1, pressure: 0.5 });
  const mouseDown = new MouseEvent("mousedown", { ...MOUSE, buttons: 1 });
  const pointerUp = new PointerEvent("pointerup", { ...POINTER, detail: 0 });
  const mouseUp = new MouseEvent("mouseup", MOUSE);
  const click = new PointerEvent("click", POINTER);

  const isEnabled = (): boolean => !target().closest("button:disabled, input:disabled, select:disabled");
  // Cancelling pointerdown suppresses the mouse events and the focus that they bring, but not the click.
  const sendMouse = (event: MouseEvent): boolean =>
    !pointerDown.defaultPrevented && isEnabled() && target().dispatchEvent(event);
  let takesFocus = false;

  const up = (): void =>
    inTurn([
      () => target().dispatchEvent(pointerUp),
      () => sendMouse(mouseUp),
      () => target() !== document.body && isEnabled() && target().dispatchEvent(click),
    ]);
  const down = [
    () => target().dispatchEvent(pointerDown),
    () => {
      takesFocus = sendMouse(mouseDown);
    },
    () => {
      if (takesFocus) moveFocus(target().closest<HTMLElement>(FOCUSABLE) ?? undefined, true);
      setTimeout(up, skipsTime() ? HELD_MS : 0);
    },
  ];
  return () => inTurn(down);
}
