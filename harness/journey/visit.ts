// One trip through a journey, in a browser context of its own.
import type { Browser, CDPSession, Page } from "puppeteer-core";
import { bundle, quoted } from "../build/bundle.ts";
import { messageOf } from "../support/errors.ts";
import { inPackage } from "../support/paths.ts";
import { type JourneyPlan, LOAD, type PlannedStep } from "./plan.ts";
import { Settler } from "./settle.ts";

export const SET_UP = "setUp";
const TIMEOUT_SECONDS = 15;
const VIEWPORT = { width: 1280, height: 800 };
/** After `until`, what the same update still has to do. */
const GRACE_MS = 200;

/** What a visit is for: counting or timing. */
export interface Observer<Reading> {
  /** The script of harness/page/journey that its pages get. */
  script: "hook.ts" | "quiet.ts";
  attach(page: Page, session: CDPSession): Promise<void>;
  /** What happened since the last reading. */
  read(): Promise<Reading>;
}

export interface StepResult<Reading> {
  reading: Reading;
  /** Why the app never went quiet, if it did not. */
  restless?: string;
  spins: boolean;
}

export interface StepFailure {
  step: string;
  status: "error" | "timeout";
  /** Words of ours alone, which are safe to store. */
  summary: string;
  /** What the page or the journey said, which may quote a password. */
  detail: string;
  screenshot?: Uint8Array;
}

class PageError extends Error {}
class Overdue extends Error {}

const scripts = new Map<string, Promise<string>>();

function scriptFor(name: string): Promise<string> {
  const modules = { "virtual:entry": `import ${quoted(inPackage("harness/page/journey", name))};` };
  const code = scripts.get(name) ?? bundle({ modules, minify: true }).then((built) => built.code);
  scripts.set(name, code);
  return code;
}

/** Like `work`, unless `other` rejects or the time runs out first. */
async function within<Value>(ms: number, work: Promise<Value>, ...other: Promise<never>[]): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Overdue(`It was still running after ${ms / 1000} s.`)), ms);
  });
  return Promise.race([work, overdue, ...other]).finally(() => clearTimeout(timer));
}

/** What was typed is hidden, since the picture goes into a folder that may be published. */
async function screenshotOf(page: Page): Promise<Uint8Array> {
  const hide = `{ const sheet = new CSSStyleSheet();
    sheet.replaceSync("input, textarea, [contenteditable] { -webkit-text-security: disc !important }");
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet]; }`;
  for (const frame of page.frames()) await frame.evaluate(hide);
  return page.screenshot();
}

function describe(error: unknown): Omit<StepFailure, "step"> {
  const detail = messageOf(error);
  const network = /net::ERR_[A-Z_]+|HTTP \d{3}/.exec(detail)?.[0];
  if (error instanceof PageError) return { status: "error", summary: "the page threw an error", detail };
  if (error instanceof Overdue) return { status: "timeout", summary: "it did not finish in time", detail };
  if (network) return { status: "error", summary: `the page could not be loaded (${network})`, detail };
  const isMissing =
    /No element found|Waiting for selector|could not be found/i.test(detail) ||
    (error as Error)?.name === "TimeoutError";
  const cause = (error as Error)?.cause;
  return {
    status: "error",
    summary: isMissing ? "an element that it needs is missing, or never came" : "its own code threw an error",
    detail: cause && !detail.includes(messageOf(cause)) ? `${detail} (${messageOf(cause)})` : detail,
  };
}

/** Plays the first `count` steps, `load` included. `onStep` gets each as it ends, so that a failure loses none. */
export async function visit<Reading>(
  browser: Browser,
  { plan, address, count }: { plan: JourneyPlan; address: string; count: number },
  observer: Observer<Reading>,
  onStep: (result: StepResult<Reading>, index: number) => void,
): Promise<StepFailure | undefined> {
  const timeout = (plan.settings.timeout ?? TIMEOUT_SECONDS) * 1000;
  const { origin } = new URL(address);
  const url = plan.start ? new URL(plan.start, address).href : address;
  const context = await browser.createBrowserContext();
  let page: Page | undefined;
  let current = SET_UP;
  try {
    const opened = await context.newPage();
    page = opened;
    // So that Puppeteer's own message, which names the selector, comes before ours.
    page.setDefaultTimeout(timeout * 0.8);
    await page.setViewport(plan.viewport ?? VIEWPORT);
    const broken = new Promise<never>((_, reject) => {
      opened.on("pageerror", (error) => reject(new PageError(messageOf(error))));
      opened.on("error", () => reject(new PageError("The tab crashed.")));
    });
    broken.catch(() => {});
    const session = await page.createCDPSession();
    const settler = new Settler(page, session);
    await observer.attach(page, session);
    await page.evaluateOnNewDocument(await scriptFor(observer.script));

    const load: PlannedStep = {
      id: LOAD,
      title: LOAD,
      async run() {
        const response = await opened.goto(url, { waitUntil: "domcontentloaded" });
        if (response && response.status() >= 400)
          throw new Error(`${url} answered with HTTP ${response.status()}`);
      },
    };

    async function play({ run, until }: PlannedStep): Promise<StepResult<Reading>> {
      const deadline = performance.now() + timeout;
      await run(opened, origin);
      if (until === undefined) return { ...(await settler.quiet(deadline)), reading: await observer.read() };
      await (typeof until === "string" ? opened.waitForSelector(until) : until(opened));
      await settler.look(GRACE_MS);
      return { spins: false, reading: await observer.read() };
    }

    if (plan.setUp) {
      await within(timeout + 1000, play(load), broken);
      // Logging in may take several pages.
      await within(4 * timeout, play({ ...load, run: plan.setUp.bind(plan, opened) }), broken);
      await page.goto("about:blank");
    }
    await observer.read();
    for (const [index, step] of [load, ...plan.steps].slice(0, count).entries()) {
      current = step.id;
      onStep(await within(timeout + 1000, play(step), broken), index);
    }
    return undefined;
  } catch (error) {
    if (!page || !browser.connected) throw error;
    return {
      step: current,
      ...describe(error),
      screenshot: await within(3000, screenshotOf(page)).catch(() => undefined),
    };
  } finally {
    await context.close().catch(() => {});
  }
}
