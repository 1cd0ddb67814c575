// A key's press. A script's key events have no effect of their own, so the usual ones are done here.
import { moveFocus } from "./drawing.ts";
import { FOCUSABLE, inTurn } from "./pointer.ts";
import type { Key } from "./protocol.ts";

type TextControl = HTMLInputElement | HTMLTextAreaElement;

const MODIFIERS = { Alt: "altKey", Control: "ctrlKey", Meta: "metaKey", Shift: "shiftKey" } as const;

/** The keys that have a name, with the `keyCode` that older libraries read. */
const NAMED: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Escape: 27,
  Space: 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

const BUTTON = "button, summary, input[type=button], input[type=submit], input[type=reset]";
const CHECKABLE = "input[type=checkbox], input[type=radio]";
const TEXT = `textarea, input:not(${BUTTON}, ${CHECKABLE}, [type=range], [type=file], [type=color])`;

/** "a", "Enter" or "Control+k" as the fields of an event, if it is a key. */
export function parseKey(typed: string): Key | undefined {
  const [, held = "", name = ""] = /^((?:(?:Alt|Control|Meta|Shift)\+)*)(.+)$/su.exec(typed) ?? [];
  const isNamed = Object.hasOwn(NAMED, name);
  if (!isNamed && [...name].length !== 1) return undefined;
  const upper = name.toUpperCase();
  const code = isNamed ? name : name === " " ? "Space" : /^\d$/.test(name) ? `Digit${name}` : `Key${upper}`;
  const keyCode = NAMED[name] ?? upper.charCodeAt(0);
  return {
    key: name === "Space" ? " " : name,
    code: /^(Key[^A-Z])/.test(code) ? "" : code,
    keyCode,
    which: keyCode,
    ...Object.fromEntries(Object.entries(MODIFIERS).map(([word, flag]) => [flag, held.includes(word)])),
  };
}

export const setInputValue = (element: Element, value: string): void =>
  // React watches the element's own `value` property, and ignores an event that follows a write to it.
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(element), "value")?.set?.call(element, value);

function edit(control: TextControl, inputType: string, data: string | null): void {
  const options = { bubbles: true, composed: true, inputType, data };
  if (
    control.readOnly ||
    !control.dispatchEvent(new InputEvent("beforeinput", { ...options, cancelable: true }))
  )
    return;
  const { value } = control;
  let [from, to] = [control.selectionStart ?? value.length, control.selectionEnd ?? value.length];
  if (from === to && inputType === "deleteContentBackward") from = Math.max(0, from - 1);
  else if (from === to && inputType === "deleteContentForward") to++;
  const text = inputType === "insertLineBreak" ? "\n" : (data ?? "");
  const next = value.slice(0, from) + text + value.slice(to);
  if (next === value || (text && control.maxLength >= 0 && next.length > control.maxLength)) return;
  setInputValue(control, next);
  if (to < value.length) control.setSelectionRange(from + text.length, from + text.length);
  control.dispatchEvent(new InputEvent("input", options));
}

function tabFrom(element: HTMLElement, isBackwards: boolean): void {
  const stops = [...document.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (stop) => stop === element || (stop.tabIndex >= 0 && !stop.closest(":disabled, [hidden], [inert]")),
  );
  moveFocus(stops[stops.indexOf(element) + (isBackwards ? -1 : 1)]);
}

function submit({ form }: HTMLInputElement): void {
  const button = form?.querySelector<HTMLElement>("button:not([type]), [type=submit]");
  if (button) button.click();
  else form?.requestSubmit();
}

function actOn(element: HTMLElement, { key, shiftKey }: Key): void {
  const control = element.matches(TEXT) ? (element as TextControl) : undefined;
  if (key === "Tab") tabFrom(element, !!shiftKey);
  else if (key === "Enter" && element.matches(`${BUTTON}, a[href]`)) element.click();
  else if (key === "Enter" && element instanceof HTMLInputElement) submit(element);
  else if (!control) return;
  else if (key === "Enter") edit(control, "insertLineBreak", null);
  else if (key === "Backspace") edit(control, "deleteContentBackward", null);
  else if (key === "Delete") edit(control, "deleteContentForward", null);
  else if ([...key].length === 1) edit(control, "insertText", key);
}

/** Gives the element the focus, with the caret after its text, as it is before a person types. */
export function focusForTyping(element: HTMLElement): void {
  if (document.activeElement === element) return;
  moveFocus(element);
  const { selectionStart, value } = element as TextControl;
  if (typeof selectionStart === "number")
    (element as TextControl).setSelectionRange(value.length, value.length);
}

/** Makes the events, and returns the function that sends them. */
export function prepareKey(element: HTMLElement, fields: Key): () => void {
  const { key } = fields;
  const options = { ...fields, bubbles: true, cancelable: true, composed: true, view: window };
  const charCode = key === "Enter" ? 13 : [...key].length === 1 ? key.codePointAt(0) : undefined;
  const down = new KeyboardEvent("keydown", options);
  const press = new KeyboardEvent("keypress", { ...options, charCode, keyCode: charCode, which: charCode });
  const up = new KeyboardEvent("keyup", options);

  const focused = (): HTMLElement => document.activeElement as HTMLElement;
  const goesOn = (): boolean =>
    !down.defaultPrevented && !fields.ctrlKey && !fields.metaKey && !fields.altKey;
  const events = [
    () => element.dispatchEvent(down),
    () => goesOn() && charCode && focused().dispatchEvent(press),
    () => goesOn() && !press.defaultPrevented && actOn(focused(), fields),
    () => focused().dispatchEvent(up),
    () =>
      key === " " &&
      goesOn() &&
      !up.defaultPrevented &&
      focused() === element &&
      element.matches(`${BUTTON}, ${CHECKABLE}`) &&
      element.click(),
  ];
  return () => inTurn(events);
}
