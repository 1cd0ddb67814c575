// When a step is over.
import { setTimeout as setDelay } from "node:timers/promises";
import type { HTTPRequest, Page } from "puppeteer-core";
import { unique } from "../../core/results/keys.ts";
import type { Feature, Stillness } from "../page/protocol.ts";
import type { Tabs } from "./tabs.ts";
import { isWrite } from "./write-guard.ts";

/** How long an app may keep busy, beyond its slow requests, replies and long tasks, before it counts as never quiet. */
const PATIENCE_MS = 3000;
const SLOW_REQUEST_MS = 1000;
const LOOK_MS = 500;
/** A tab that has just been opened is blank for a moment. */
const BLANK_MS = 1000;
/** These stay open by design. */
const ENDLESS = ["eventsource", "websocket", "media", "ping"];

const REASONS: Record<NonNullable<Stillness["busyWith"]>, string> = {
  timers: "it keeps timers running",
  animations: "it keeps starting animations",
  changes: "it keeps changing the page, or running scripts",
  start: "React has not started",
  reply: "it keeps talking to a worker, a socket or IndexedDB",
};

export interface Rest {
  /** Why the app never went quiet, if it did not. */
  neverIdle?: string;
  spins: boolean;
  /** Why the counts may be wrong, though the app went quiet. */
  doubts: string[];
  uses: Feature[];
  /** If it was never quiet: the timers that went on and on. */
  polls: string[];
}

function restOf(documents: readonly Partial<Stillness>[], neverIdle?: string): Rest {
  const all = <Item>(pick: (document: Partial<Stillness>) => Item[] | undefined): Item[] =>
    unique(documents.flatMap((document) => pick(document) ?? []));
  return {
    neverIdle,
    spins: documents.some(({ spins }) => spins),
    doubts: [
      ...all(({ doubts }) => doubts),
      ...all(({ unanswered }) => unanswered).map(
        (peer) => `a ${peer} was sent a message, and did not answer`,
      ),
    ],
    uses: all(({ uses }) => uses),
    polls: neverIdle ? all(({ recurring }) => recurring) : [],
  };
}

export class Settler {
  private readonly pages: Page[] = [];
  private readonly open = new Map<HTTPRequest, { page: Page; startedAt: number }>();
  hasWritten = false;
  private events = 0;
  private slowEndedAt = 0;

  constructor(private readonly tabs: Tabs) {}

  private end(request: HTTPRequest): void {
    const { startedAt } = this.open.get(request) ?? {};
    if (startedAt === undefined) return;
    if (performance.now() - startedAt > SLOW_REQUEST_MS) this.slowEndedAt = performance.now();
    this.open.delete(request);
    this.events++;
  }

  watch(page: Page): void {
    this.pages.push(page);
    // Nothing more is heard of what a page had open when it was left.
    const leave = (): void => {
      for (const [request, entry] of this.open) if (entry.page === page) this.open.delete(request);
    };
    page.on("request", (request) => {
      this.hasWritten ||= isWrite(request.method());
      // Nor of a worker's own script, whose type is "other".
      if ([...ENDLESS, "other"].includes(request.resourceType()) || !request.url().startsWith("http")) return;
      if (request.isNavigationRequest() && request.frame() === page.mainFrame()) leave();
      this.open.set(request, { page, startedAt: performance.now() });
      this.events++;
    });
    const end = (request: HTTPRequest): void => this.end(request);
    page.on("requestfinished", end).on("requestfailed", end).on("close", leave);
    page.on("response", (response) => {
      const isStream = response.headers()["content-type"]?.includes("event-stream");
      if (isStream || response.status() === 204 || response.status() >= 400) end(response.request());
    });
  }

  /** Every document of every tab. A tab that is navigating has no answer, and is not still. */
  private async look(mostMs: number, startMs: number): Promise<Partial<Stillness>[]> {
    const answers = [...(await this.tabs.ask("quiet", mostMs, startMs))];
    const documents = answers.flatMap(([tab, answer]): Partial<Stillness>[] => {
      if (typeof answer !== "string") return answer;
      return answer === "gone" || this.tabs.ageOf(tab) < BLANK_MS ? [{ busyWith: "changes" }] : [];
    });
    // A body that nobody reads never finishes.
    const unread = documents.flatMap((document) => document.unread ?? []);
    for (const request of this.open.keys())
      if (request.response() && unread.includes(request.url().split("#")[0] as string)) this.end(request);
    return documents;
  }

  /** A worker answers us only between its tasks. */
  private async areWorkersBusy(): Promise<boolean> {
    const answers = this.pages.flatMap((page) => page.workers()).map((worker) => worker.evaluate("0"));
    return Promise.race([Promise.allSettled(answers).then(() => false), setDelay(LOOK_MS, true)]);
  }

  /** For a step whose end the journey has named: what the same update still has to do. */
  async briefly(ms: number): Promise<Rest> {
    return { ...restOf(await this.look(ms, 0)), doubts: [], spins: false };
  }

  /** Waits until the app is quiet, or gives why it was not. `deadline` is on `performance.now()`. */
  async quiet(deadline: number, startMs = PATIENCE_MS): Promise<Rest> {
    const start = performance.now();
    let patience = PATIENCE_MS;
    for (;;) {
      const [events, tabs] = [this.events, this.tabs.count];
      const documents = await this.look(LOOK_MS, startMs);
      const isWorking =
        documents.some(({ unanswered }) => unanswered?.includes("worker")) && (await this.areWorkersBusy());
      const busyWith = isWorking ? "reply" : documents.find((document) => document.busyWith)?.busyWith;
      if (!busyWith && this.open.size === 0 && this.events === events && this.tabs.count === tabs) {
        // The answer may have come while the worker was being asked.
        const isUnanswered = documents.some(({ unanswered }) => unanswered?.length);
        const last = isUnanswered ? await this.look(LOOK_MS, startMs) : documents;
        if (!last.some((document) => document.busyWith)) return restOf(last);
      }

      const now = performance.now();
      if (busyWith === "start" || busyWith === "reply" || documents.some(({ awaitsDelay }) => awaitsDelay))
        this.slowEndedAt = now;
      // A slow machine must not turn a heavy step into an endless one.
      patience += Math.max(0, ...documents.map(({ blockedMs = 0 }) => blockedMs));
      const isWaiting = [...this.open.values()].some(
        ({ startedAt }) => now - startedAt > SLOW_REQUEST_MS || startedAt < start + PATIENCE_MS,
      );
      if (now + LOOK_MS < deadline && (isWaiting || now < Math.max(start, this.slowEndedAt) + patience)) {
        // Each look costs the page a little time, which a slow server must not add to.
        const isUnchanged = (): boolean =>
          this.events === events && performance.now() + 2 * LOOK_MS < deadline;
        while (
          isUnchanged() &&
          this.open.size > 0 &&
          ![...this.open.keys()].some((request) => request.response())
        )
          await setDelay(10);
        continue;
      }
      if (isWaiting) this.open.clear();
      return restOf(
        documents,
        isWaiting ? "a request stays open" : busyWith ? REASONS[busyWith] : "it keeps making requests",
      );
    }
  }
}
