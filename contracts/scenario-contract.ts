import type { ComponentType } from "react";
import type { Actions, AppState } from "./model.ts";

/** Actions to apply. The harness plays the same function on the store and on the reference model. */
export type Change = (actions: Actions) => void;

/** A seeded whole number from 0 up to, but not including, `limit`. */
export type Random = (limit: number) => number;

export type Trigger =
  /** A whole press of the mouse on the element that the selector finds, from pointer down to click. */
  | { click: string }
  /** A key, such as "a", "Enter" or "Shift+Tab", pressed while that element has the focus. */
  | { press: string; key: string }
  /** An input event that leaves `value` in the element that the selector finds. */
  | { input: string; value: string }
  /** `change` is called from outside React, as a socket would. */
  | "outside"
  /** The provider's parent renders. */
  | "parent";

export interface Step {
  /** Untimed set-up. */
  before?: Change;
  trigger: Trigger;
  /** What the trigger must do to the state. */
  change?: Change;
  /** Untimed clean-up, which holds the size steady. */
  after?: Change;
}

export interface StepContext {
  /** The reference model's state. Read it; do not change it. */
  state: Readonly<AppState>;
  size: number;
  random: Random;
}

export type Operation = { title: string } & (
  | { kind: "mount" }
  /**
   * A `stream` plays its steps 60 times a second, without their `before` and `after`. In `typing`, each presses a
   * key, which the browser sends at a person's pace. Only the first one's `before` is played then.
   */
  | { kind?: "update" | "stream" | "typing"; step(context: StepContext): Step }
);

/** The `data-probe` label of an element, and its text (its value, for a form control). */
export type Probe = readonly [label: string, text: string];

export interface Scenario {
  title: string;
  /** What `size` counts, in the plural: "lines". */
  sizeMeans: string;
  /** The size of a run that names none. Without it, 1,000. */
  defaultSize?: number;
  css?: string;
  initial(size: number, random: Random): AppState;
  /** A connected view. */
  Screen: ComponentType<{ size: number; drill?: unknown }>;
  /** Every element with `data-probe` that the screen must show, in document order. */
  expected(state: Readonly<AppState>, size: number): Probe[];
  operations: Record<string, Operation>;
}

export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}
