// A recording from Chrome DevTools' Recorder, as a journey. Nothing that was typed or chosen goes into a name.
import type { Step, UserFlow } from "@puppeteer/replay";
import { parseJsonFile } from "../results/json-file.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import type { PlannedStep, Script } from "./plan.ts";

/** These belong to the action before them. */
const FOLLOWERS = ["keyUp", "waitForElement", "waitForExpression", "setViewport", "emulateNetworkConditions"];

export async function readRecording(file: string, shownAs: string): Promise<Script> {
  const { parse, PuppeteerRunnerExtension } = await import("@puppeteer/replay");
  let flow: UserFlow;
  try {
    flow = parse(parseJsonFile(file));
  } catch (error) {
    throw new UsageError(`Cannot read ${shownAs} as a recording of Chrome DevTools: ${messageOf(error)}.`);
  }
  const first = flow.steps.findIndex(({ type }) => type === "navigate");
  const opening = flow.steps[first];
  const recorded =
    opening?.type === "navigate" && URL.canParse(opening.url) ? new URL(opening.url) : undefined;
  if (
    !recorded?.protocol.startsWith("http") ||
    flow.steps.slice(0, first).some(({ type }) => !FOLLOWERS.includes(type))
  )
    throw new UsageError(`${shownAs} must begin by navigating to the app's http or https address.`);

  function onOrigin(step: Step, origin: string): Step {
    const moved = (url: string): string => {
      const parsed = URL.canParse(url) ? new URL(url) : undefined;
      return parsed && parsed.origin === recorded?.origin
        ? origin + parsed.pathname + parsed.search + parsed.hash
        : url;
    };
    const target = "target" in step && step.target ? { target: moved(step.target) } : {};
    return { ...step, ...target, ...(step.type === "navigate" && { url: moved(step.url) }) };
  }

  const groups: Step[][] = [];
  for (const step of flow.steps.slice(first + 1)) {
    if (step.type === "customStep" || step.type === "close") continue;
    const last = groups.at(-1);
    if (last && FOLLOWERS.includes(step.type)) last.push(step);
    else groups.push([step]);
  }
  const steps = groups.map((group, index): PlannedStep => {
    const [step] = group as [Step];
    // A key that types a character may be part of a password.
    const key =
      step.type === "keyDown" && /^[A-Z][a-z]\w+$/.test(step.key) && !/^(Key|Digit|Numpad)/.test(step.key)
        ? ` ${step.key}`
        : "";
    return {
      id: `${index + 1}-${step.type}`,
      title: `Action ${index + 1}: ${step.type}${key}`,
      async run(page, origin) {
        const timeout = page.getDefaultTimeout();
        const player = new PuppeteerRunnerExtension(page.browser() as never, page as never, { timeout });
        for (const part of group) {
          // The player would wait for a whole load, which a client-side route never has. Quiet covers both.
          await player.runStep({ ...onOrigin(part, origin), assertedEvents: undefined }, flow);
        }
      },
    };
  });

  const viewport = flow.steps.slice(0, first).findLast((step) => step.type === "setViewport");
  return {
    title: flow.title,
    apps: { recorded: { url: recorded.href } },
    start: recorded.pathname + recorded.search + recorded.hash,
    viewport: viewport && (({ type: _, ...size }) => size)(viewport),
    steps,
  };
}
