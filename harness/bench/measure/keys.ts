import { setTimeout as setDelay } from "node:timers/promises";
import type { Key, TypingSample } from "../page/protocol.ts";
import { TYPING } from "./schedule.ts";
import type { Tab } from "./tab.ts";

/** In the order of their bits in Chrome's protocol. */
const MODIFIERS = ["altKey", "ctrlKey", "metaKey", "shiftKey"] as const;

function press(tab: Tab, fields: Key): Promise<unknown> {
  const { key, code, keyCode, altKey, ctrlKey, metaKey } = fields;
  const character = key === "Enter" ? "\r" : [...key].length === 1 ? key : undefined;
  const text = altKey || ctrlKey || metaKey ? undefined : character;
  const modifiers = MODIFIERS.reduce((bits, name, place) => bits | (fields[name] ? 1 << place : 0), 0);
  const event = { key, code, windowsVirtualKeyCode: keyCode, modifiers };
  return Promise.all([
    tab.send("Input.dispatchKeyEvent", { ...event, type: text ? "keyDown" : "rawKeyDown", text }),
    tab.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" }),
  ]);
}

/** Types at a person's pace, who does not wait for the page. */
export async function type(tab: Tab): Promise<TypingSample> {
  const keys = await tab.call("awaitKeys", TYPING.keys);
  await Promise.all(keys.map((key, place) => setDelay(place * TYPING.apartMs).then(() => press(tab, key))));
  return tab.call("typed");
}
