// Hydrates the server's page, and watches what becomes of its list.
import { hydrateRoot } from "react-dom/client";
import { sum } from "simple-statistics";
import { expected, pageFor, type Visit } from "../../../scenarios/hydration.tsx";
import { timeTask } from "./clock/clock.ts";
import { expose, throwUncaught, WrongOutput } from "./failures.ts";
import { nextFrame } from "./frames.ts";
import type { PageContents } from "./measure.ts";
import type { Hydrated } from "./protocol.ts";
import { timeUpdate } from "./update.ts";

const container = document.getElementById("app") as HTMLElement;
const find = (selector: string): Element | null => container.querySelector(selector);

function check(step: string, wanted: readonly string[]): void {
  throwUncaught();
  const shown = Array.from(container.querySelectorAll("h1, li"), ({ textContent }) => textContent);
  const place = wanted.findIndex((text, index) => text !== shown[index]);
  if (place >= 0)
    throw new WrongOutput({ step, expected: `"${wanted[place]}"`, found: `"${shown[place] ?? ""}"` });
}

export function start({ store, takeCounts }: PageContents): void {
  async function hydrate(visit: Visit): Promise<Hydrated> {
    // React shows what was streamed with the next frames.
    while (find("progress")) await nextFrame();
    check("the server's render", expected(visit, "light"));
    const list = find("ul");
    let [didFallBack, didErr] = [false, false];
    new MutationObserver(() => {
      didFallBack ||= !!find("progress");
    }).observe(container, { subtree: true, childList: true });

    let arrive = (): void => {};
    const arrival = new Promise<void>((resolve) => {
      arrive = resolve;
    });
    const onRecoverableError = (): void => {
      didErr = true;
    };
    await timeTask(() => hydrateRoot(container, pageFor(store, visit, arrival), { onRecoverableError }));
    const didWait = !!visit.restores && find("h1")?.textContent === "light";
    await timeUpdate(arrive);
    check("hydration", expected(visit, visit.restores ? "dark" : "light"));
    return {
      outcome: didFallBack ? "fallback" : didErr || !list?.isConnected ? "error" : didWait ? "waits" : "kept",
      renders: sum(Object.values(takeCounts?.().rendersBy ?? {})),
    };
  }
  expose({ hydrate });
}
