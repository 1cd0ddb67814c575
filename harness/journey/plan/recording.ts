// A recording from Chrome DevTools' Recorder, as a journey. Nothing that was typed or chosen goes into a name.
import type { Step, UserFlow } from "@puppeteer/replay";
import type { Page } from "puppeteer-core";
import { parseJsonFile } from "../../core/results/json-file.ts";
import { messageOf, UsageError } from "../../core/support/errors.ts";
import type { Itinerary, PlannedStep } from "./itinerary.ts";

/** These belong to the action before them. */
const FOLLOWERS = ["keyUp", "waitForElement", "waitForExpression", "setViewport", "emulateNetworkConditions"];

/** By what they cost the page: text and ARIA selectors read all of it. */
const COSTLY = ["pierce/", "xpath/", "text/", "aria/"];
const costOf = (selector: string | string[]): number =>
  Math.max(...[selector].flat().map((part) => COSTLY.findIndex((prefix) => part.startsWith(prefix))));

/**
 * The player tries all of a step's selectors at once, and the slow ones would still be running after the press.
 * So it gets only the cheapest that finds the element, or all of them if the element has yet to come.
 */
async function withOneSelector(step: Step, page: Page): Promise<Step> {
  if (!("selectors" in step)) return step;
  const { selectorToPElementSelector } = await import("@puppeteer/replay");
  const selectors = step.selectors.toSorted((a, b) => costOf(a) - costOf(b));
  const isMain = (step.target ?? "main") === "main";
  const tab = isMain
    ? page
    : (await page.browserContext().pages()).find((open) => open.url() === step.target);
  const frame = (step.frame ?? []).reduce((parent, place) => parent?.childFrames()[place], tab?.mainFrame());
  for (const selector of step.type === "waitForElement" ? [] : selectors) {
    const found = await frame?.$(selectorToPElementSelector(selector)).catch(() => null);
    await found?.dispose();
    if (found) return { ...step, selectors: [selector] };
  }
  return { ...step, selectors };
}

export async function readRecording(file: string, shownAs: string): Promise<Itinerary> {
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
      async run(page, { origin, settle }) {
        const timeout = page.getDefaultTimeout();
        const player = new PuppeteerRunnerExtension(page.browser() as never, page as never, { timeout });
        for (const part of group) {
          // Looking is left out of the time only while the app does nothing.
          if (part.type === "waitForElement") await settle();
          const ready = await withOneSelector(onOrigin(part, origin), page);
          // The player would wait for a whole load, which a client-side route never has. Quiet covers both.
          await player.runStep({ ...ready, assertedEvents: undefined }, flow);
        }
      },
    };
  });

  const viewport = flow.steps.slice(0, first).findLast((step) => step.type === "setViewport");
  const network = flow.steps.slice(0, first).findLast((step) => step.type === "emulateNetworkConditions");
  return {
    title: flow.title,
    apps: { recorded: { url: recorded.href } },
    start: recorded.pathname + recorded.search + recorded.hash,
    viewport: viewport && (({ type: _, ...size }) => size)(viewport),
    network: network && { download: network.download, upload: network.upload, latency: network.latency },
    steps,
  };
}
