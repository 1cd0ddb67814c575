import type { Change, Operation, Random, Step } from "../../../contracts/scenario-contract.ts";
import { type App, PARENT_BUTTON } from "./app.tsx";
import { catchUpLayout } from "./drawing.ts";
import { throwUncaught, WrongOutput } from "./failures.ts";
import { focusForTyping, parseKey, prepareKey, setInputValue } from "./keyboard.ts";
import { callScenario, checkStep } from "./mistakes.ts";
import { preparePress } from "./pointer.ts";
import type { Key } from "./protocol.ts";
import { timeUpdate } from "./update.ts";

/** A step whose set-up is done. */
export interface ReadyStep {
  /** The only part that is timed and counted. */
  trigger(): void;
  /** Whether it changes the reference model. */
  hasChange?: boolean;
  /** Brings the reference model up to date. */
  record(): void;
  cleanUp(): Promise<void>;
}

function find(app: App, selector: string): HTMLElement {
  const element = callScenario("A trigger's selector", () => document.querySelector<HTMLElement>(selector));
  if (element) return element;
  app.check("the previous step");
  throw new WrongOutput({ step: "the previous step", expected: `an element ${selector}`, found: "none" });
}

function triggerOf(app: App, { trigger, change }: Step): () => void {
  if (trigger === "outside") return () => change && app.toStore(change);
  if (trigger === "parent") {
    const button = find(app, PARENT_BUTTON);
    return () => button.click();
  }
  if ("press" in trigger) return prepareKey(find(app, trigger.press), parseKey(trigger.key) as Key);
  if (!("input" in trigger)) return preparePress(find(app, trigger.click), trigger.click);
  const input = find(app, trigger.input);
  const event = new InputEvent("input", { bubbles: true });
  return () => {
    // Outside a stream the value is there already, as the browser's work on it is no part of the update.
    if ((input as HTMLInputElement).value !== trigger.value) setInputValue(input, trigger.value);
    input.dispatchEvent(event);
  };
}

/** Applies a change to both the store and the model, outside any measurement. */
export async function apply(app: App, change: Change | undefined): Promise<void> {
  if (!change) return;
  // The model goes first, so that a change that cannot be played is found to be the scenario's mistake.
  app.toModel(change);
  await timeUpdate(() => app.toStore(change));
}

export function nextStep(app: App, operation: Operation, random: Random): Step {
  if (operation.kind === "mount") throw new Error("A mount has no steps");
  return checkStep(
    callScenario("step()", () => operation.step({ state: app.state(), size: app.size, random })),
    operation,
  );
}

export function ready(app: App, step: Step): ReadyStep {
  return {
    trigger: triggerOf(app, step),
    hasChange: !!step.change,
    record: () => step.change && app.toModel(step.change),
    cleanUp: () => apply(app, step.after),
  };
}

export async function setUp(app: App, { before, trigger }: Step): Promise<void> {
  await apply(app, before);
  if (typeof trigger === "object" && "press" in trigger) {
    const element = find(app, trigger.press);
    await timeUpdate(() => focusForTyping(element));
  }
}

export async function prepareStep(app: App, operation: Operation, random: Random): Promise<ReadyStep> {
  throwUncaught();
  if (operation.kind === "mount") {
    return { trigger: await app.prepareMount(), record: () => {}, cleanUp: async () => {} };
  }
  const step = nextStep(app, operation, random);
  await setUp(app, step);
  const { trigger } = step;
  catchUpLayout();
  const prepared = ready(app, step);
  if (typeof trigger === "object" && "input" in trigger)
    setInputValue(find(app, trigger.input), trigger.value);
  return prepared;
}
