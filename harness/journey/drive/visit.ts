// One trip through a journey, in a browser context of its own.

import type { Browser, CDPSession, Page } from "puppeteer-core";
import { bundle, quoted } from "../../core/build/bundle.ts";
import { cached } from "../../core/support/cache.ts";
import { inPackage } from "../../core/support/paths.ts";
import { pathIn } from "../collect/step-ending.ts";
import type { PlannedStep } from "../plan/itinerary.ts";
import { type JourneyPlan, LOAD } from "../plan/plan.ts";
import { describe, type Errors, PageErrors, type StepFailure, screenshotOf, within } from "./page-errors.ts";
import { type Rest, Settler } from "./settle.ts";
import { Tabs } from "./tabs.ts";
import type { WriteGuard } from "./write-guard.ts";

export const SET_UP = "setUp";
const TIMEOUT_SECONDS = 15;
const VIEWPORT = { width: 1280, height: 800 };
/** After `until`, what the same update still has to do. */
const GRACE_MS = 200;
/** The share of a step's time that `load` gives React to commit in. */
const START_SHARE = 0.6;

/** What a visit is for: counting or timing. */
export interface Observer<Reading> {
  /** The script of harness/journey/page that its pages get. */
  script: "hook.ts" | "quiet.ts";
  /** Before a tab has run anything. It must send all its commands at once. */
  attach(tab: CDPSession, pageErrors: PageErrors): Promise<unknown>;
  /** Once Puppeteer has a page for a tab. */
  watch?(page: Page, tabs: Tabs): void;
  /** When a step's own code has ended. */
  stopLooking?(): Promise<unknown>;
  /** What happened since the last reading. One that `isUnused` only starts afresh. */
  read(isUnused?: boolean): Promise<Reading>;
  /** Why the page shows no app, if it does not. */
  whyBlank?(): string | undefined;
}

export interface StepResult<Reading> extends Rest {
  reading: Reading;
  /** What the timers did that were held back during the step. */
  background?: Reading;
  /** After a counting visit's last step: one tick of its polls, which has no reading if there are none. */
  tick?: { reading?: Reading };
  errors: Errors;
  /** Where in the app it ended. */
  path: string;
  /** Whether the visit has so far sent a request that may change something. */
  hasWritten: boolean;
}

export interface Trip {
  plan: JourneyPlan;
  address: string;
  /** It is told of each step. */
  guard?: WriteGuard;
  /** How many steps to play, `load` included. */
  count: number;
  /** The timers that are known to run by themselves. */
  polls: readonly string[];
  /** False once the first page is known to have no React. */
  awaitsReact: boolean;
  /** Asked before each step. The visit ends at a no. */
  mayPlay?(index: number): Promise<boolean>;
}

const scripts = new Map<string, Promise<string>>();

function scriptFor(name: string): Promise<string> {
  const modules = { "virtual:entry": `import ${quoted(inPackage("harness/journey/page", name))};` };
  return cached(scripts, name, () => bundle({ modules, minify: true }).then((built) => built.code));
}

/** A path is within the app, which may be served under a base path. The app's own query stays unless it has one. */
export function inApp(place: string, address: string): string {
  if (URL.canParse(place)) return place;
  const app = new URL(address);
  const base = app.pathname.endsWith("/") && !place.startsWith(app.pathname) ? app.pathname.slice(0, -1) : "";
  const url = new URL(/^\/(?!\/)/.test(place) ? base + place : place, app);
  if (url.origin === app.origin) url.search ||= app.search;
  return url.href;
}

/** `onStep` gets each step as it ends, so that a failure loses none, and says whether to go on. */
export async function visit<Reading>(
  browser: Browser,
  { plan, address, guard, count, polls, awaitsReact, mayPlay }: Trip,
  observer: Observer<Reading>,
  onStep: (result: StepResult<Reading>) => boolean,
): Promise<StepFailure | undefined> {
  const timeout = (plan.settings.timeout ?? TIMEOUT_SECONDS) * 1000;
  const { origin } = new URL(address);
  const url = plan.start
    ? new URL(plan.start, address).href
    : plan.path
      ? inApp(plan.path, address)
      : address;
  const script = `window.statebenchPolls = ${JSON.stringify(polls)}; ${await scriptFor(observer.script)}`;
  const context = await browser.createBrowserContext();
  const pageErrors = new PageErrors(plan.allowErrors);
  const tabs = await Tabs.of(context, script, (tab) => observer.attach(tab, pageErrors));
  const settler = new Settler(tabs);
  const pages: Page[] = [];
  let current = SET_UP;

  function watch(page: Page | null): void {
    if (!page || pages.includes(page)) return;
    pages.push(page);
    // So that Puppeteer's own message, which names the selector, comes before ours.
    page.setDefaultTimeout(timeout * 0.8);
    const goto = page.goto.bind(page);
    page.goto = (place, options) => goto(inApp(place, address), options);
    for (const watcher of [settler, pageErrors]) watcher.watch(page);
    observer.watch?.(page, tabs);
  }

  try {
    const page = await context.newPage();
    watch(page);
    context.on("targetcreated", (target) => target.type() === "page" && target.page().then(watch, () => {}));
    await page.setViewport(plan.viewport ?? VIEWPORT);
    if (plan.network) await page.emulateNetworkConditions(plan.network);
    await tabs.ready();

    const load: PlannedStep = {
      ...plan.load,
      id: LOAD,
      title: LOAD,
      run: () => page.goto(url, { waitUntil: "domcontentloaded" }),
    };

    async function play({ id, run, until }: PlannedStep): Promise<StepResult<Reading>> {
      const deadline = performance.now() + timeout;
      await tabs.ask("begin");
      await run(page, { origin, settle: () => settler.quiet(deadline) });
      if (until !== undefined) await (typeof until === "string" ? page.waitForSelector(until) : until(page));
      await observer.stopLooking?.();
      const startMs = id !== LOAD ? undefined : awaitsReact ? START_SHARE * timeout : 0;
      const rest = await (until === undefined ? settler.quiet(deadline, startMs) : settler.briefly(GRACE_MS));
      if (tabs.count > 1) rest.uses.push("tabs");
      return {
        ...rest,
        reading: await observer.read(current === SET_UP),
        errors: pageErrors.take(),
        path: pathIn(page.url(), address),
        hasWritten: settler.hasWritten,
      };
    }

    async function runTimers(which: "release" | "tick"): Promise<Reading | undefined> {
      if (![...(await tabs.ask(which)).values()].some((held) => Number(held) > 0)) return undefined;
      await settler.quiet(performance.now() + timeout, 0);
      return observer.read();
    }

    /**
     * Whether a timer that runs once is still waiting depends on the machine's speed, so a first tick clears those.
     * What a timer throws when it runs before its time is no fault of the app's.
     */
    async function tickPolls(): Promise<StepResult<Reading>["tick"]> {
      const tick = (): Promise<Reading | undefined> => within(timeout + 1000, runTimers("tick"));
      return { reading: (await tick()) && (await tick()) };
    }

    const limited = <Value>(work: Promise<Value>, ms = timeout + 1000): Promise<Value> =>
      within(ms, work, pageErrors.broken, ...(guard ? [guard.refused] : []));

    if (plan.setUp) {
      // Before logging in, what `load` waits for may never come.
      await limited(play({ ...load, until: undefined }));
      // Logging in may take several pages.
      await limited(play({ id: SET_UP, title: SET_UP, run: () => plan.setUp?.(page) }), 4 * timeout);
      await limited(page.goto("about:blank"));
    }
    await observer.read(true);
    for (const [index, step] of [load, ...plan.steps].slice(0, count).entries()) {
      if (mayPlay && !(await mayPlay(index))) break;
      current = step.id;
      if (index > 0) guard?.beginStep(step.id);
      const result = await limited(play(step));
      // An app that is never quiet would only be waited for twice.
      if (!result.neverIdle) result.background = await limited(runTimers("release"));
      if (!result.neverIdle && index === plan.steps.length && observer.script === "hook.ts") {
        guard?.beginTick(step.id);
        result.tick = await tickPolls();
      }
      result.hasWritten = settler.hasWritten;
      if (!onStep(result)) break;
    }
    return undefined;
  } catch (error) {
    const shown = pages.findLast((page) => !page.isClosed()) ?? pages[0];
    if (!shown || !browser.connected) throw error;
    return {
      step: current,
      ...(await describe(error, observer.whyBlank?.())),
      screenshot: await within(3000, screenshotOf(shown)).catch(() => undefined),
    };
  } finally {
    await context.close().catch(() => {});
    await tabs.close();
  }
}
