import type { PageFailure, Reply } from "./protocol.ts";

export class WrongOutput extends Error {
  constructor(readonly detail: { step: string; expected: string; found: string }) {
    super(`After ${detail.step}: expected ${detail.expected}, found ${detail.found}`);
  }
}

export class ScenarioMistake extends Error {
  override name = "ScenarioMistake";
}

const uncaught: unknown[] = [];
window.addEventListener("error", (event) => uncaught.push(event.error ?? event.message));
window.addEventListener("unhandledrejection", (event) => uncaught.push(event.reason));

export function throwUncaught(): void {
  if (uncaught.length > 0) throw uncaught[0];
}

function describe(error: unknown): PageFailure {
  if (error instanceof WrongOutput)
    return { status: "wrong-output", message: error.message, ...error.detail };
  if (!(error instanceof Error)) return { status: "error", message: String(error) };
  // By name, so that a store can say so too.
  return {
    status: "error",
    message: error.message,
    stack: error.stack,
    isMistake: error.name === "ScenarioMistake",
  };
}

/** Lets Node call `api`. An uncaught error is reported in preference to the wrong screen that it left. */
export function expose(api: Record<string, (...args: never[]) => unknown>): void {
  async function statebench(method: string, args: never[]): Promise<Reply<unknown>> {
    try {
      const value = await api[method]?.(...args);
      throwUncaught();
      return { value };
    } catch (error) {
      return { failure: describe(uncaught[0] ?? error) };
    }
  }
  Object.assign(window, { statebench });
}
