import type { Change, Operation, Random, Step } from "../../scenarios/scenario-contract.ts";
import { type App, PARENT_BUTTON } from "./app.tsx";
import { timeTask } from "./clock.ts";
import { throwUncaught, WrongOutput } from "./failures.ts";

/** A step whose set-up is done. */
export interface ReadyStep {
  /** The only part that is timed and counted. */
  trigger(): void;
  /** Brings the reference model up to date. */
  record(): void;
  cleanUp(): Promise<void>;
}

const setInputValue = (element: Element, value: string): void =>
  // React watches the element's own `value` property, and ignores an event that follows a write to it.
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(element), "value")?.set?.call(element, value);

function find(app: App, selector: string): HTMLElement {
  const element = document.querySelector<HTMLElement>(selector);
  if (element) return element;
  app.check("the previous step");
  throw new WrongOutput({ step: "the previous step", expected: `an element ${selector}`, found: "none" });
}

function triggerOf(app: App, { trigger, change }: Step): () => void {
  if (trigger === "outside") return () => change && app.toStore(change);
  if (trigger !== "parent" && "input" in trigger) {
    const input = find(app, trigger.input);
    setInputValue(input, trigger.value);
    const event = new InputEvent("input", { bubbles: true });
    return () => input.dispatchEvent(event);
  }
  const element = find(app, trigger === "parent" ? PARENT_BUTTON : trigger.click);
  return () => element.click();
}

/** Applies a change to both the store and the model, outside any measurement. */
export async function apply(app: App, change: Change | undefined): Promise<void> {
  if (!change) return;
  await timeTask(() => app.toStore(change));
  app.toModel(change);
}

export function nextStep(app: App, operation: Operation, random: Random): Step {
  if (operation.kind === "mount") throw new Error("A mount has no steps");
  return operation.step({ state: app.state(), size: app.size, random });
}

export function ready(app: App, step: Step): ReadyStep {
  return {
    trigger: triggerOf(app, step),
    record: () => step.change && app.toModel(step.change),
    cleanUp: () => apply(app, step.after),
  };
}

export async function prepareStep(app: App, operation: Operation, random: Random): Promise<ReadyStep> {
  throwUncaught();
  if (operation.kind === "mount") {
    return { trigger: await app.prepareMount(), record: () => {}, cleanUp: async () => {} };
  }
  const step = nextStep(app, operation, random);
  await apply(app, step.before);
  return ready(app, step);
}
