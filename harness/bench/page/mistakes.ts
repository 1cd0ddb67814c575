// Checks of what a scenario hands the harness, so that no store is blamed for it.
import type { AppState } from "../../../contracts/model.ts";
import type { Operation, Probe, Step } from "../../../contracts/scenario-contract.ts";
import { ScenarioMistake } from "./failures.ts";
import { parseKey } from "./keyboard.ts";

const shown = (value: unknown): string => JSON.stringify(value) ?? String(value);
const isText = (value: unknown): value is string => typeof value === "string";

/** Calls one of a scenario's own functions, which no store has a part in. */
export function callScenario<Value>(name: string, call: () => Value): Value {
  let value: Value;
  try {
    value = call();
  } catch (error) {
    const mistake = new ScenarioMistake(`${name} threw: ${(error as Error)?.message ?? error}`);
    throw Object.assign(mistake, { stack: (error as Error)?.stack });
  }
  if (!(value instanceof Promise)) return value;
  value.catch(() => {});
  throw new ScenarioMistake(`${name} must be synchronous, and it returned a promise`);
}

export function checkState(state: AppState): AppState {
  const problem = Object.entries({
    theme: isText(state?.theme),
    session: isText(state?.session?.user) && isText(state.session.locale),
    counter: typeof state?.counter === "number",
    cart: Array.isArray(state?.cart) && state.cart.every((line) => isText(line?.id)),
    fields: typeof state?.fields === "object" && state.fields !== null,
  }).find(([, isRight]) => !isRight);
  if (problem) throw new ScenarioMistake(`initial() gave no valid ${problem[0]}. Use createState({ ... })`);
  if (new Set(state.cart.map(({ id }) => id)).size < state.cart.length)
    throw new ScenarioMistake("initial() gave two lines the same id");
  return callScenario("Copying the state from initial()", () => structuredClone(state));
}

export function checkProbes(probes: Probe[]): Probe[] {
  if (!Array.isArray(probes)) throw new ScenarioMistake("expected() must give a list of [label, text]");
  if (probes.length === 0) throw new ScenarioMistake("expected() is empty, so no screen could be wrong");
  const wrong = probes.findIndex((probe) => !Array.isArray(probe) || !isText(probe[0]) || !isText(probe[1]));
  if (wrong >= 0)
    throw new ScenarioMistake(`expected() gave ${shown(probes[wrong])}, where it needs two strings`);
  return probes;
}

function isTrigger(trigger: unknown): boolean {
  if (trigger === "outside" || trigger === "parent") return true;
  const { click, input, value, press, key } = (trigger ?? {}) as Record<string, unknown>;
  if (isText(press) && isText(key) && !parseKey(key))
    throw new ScenarioMistake(`${shown(key)} is not a key. Write one such as "a", "Enter" or "Shift+Tab"`);
  return isText(click) || (isText(input) && (value ?? null) !== null) || (isText(press) && isText(key));
}

export function checkStep(step: Step, { kind }: Operation): Step {
  if (!isTrigger(step?.trigger)) {
    throw new ScenarioMistake(
      `step() gave the trigger ${shown(step?.trigger)}. The triggers are { click }, { input, value }, { press, key }, "outside" and "parent"`,
    );
  }
  if (kind === "typing" && !Object.hasOwn(Object(step.trigger), "press"))
    throw new ScenarioMistake(`step() gave the trigger ${shown(step.trigger)}. Typing needs { press, key }`);
  for (const name of ["before", "change", "after"] as const) {
    if (step[name] && typeof step[name] !== "function")
      throw new ScenarioMistake(`A step's ${name} must be a function of the actions`);
    if (step[name]?.constructor.name === "AsyncFunction")
      throw new ScenarioMistake(`A step's ${name} must be synchronous, and it is an async function`);
  }
  return step;
}
