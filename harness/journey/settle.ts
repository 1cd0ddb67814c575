// When a step is over.
import type { CDPSession, HTTPRequest, Page } from "puppeteer-core";
import type { Stillness } from "../page/journey/protocol.ts";

/** How long an app may keep busy, beyond its slow requests, before it counts as never quiet. */
const PATIENCE_MS = 3000;
const SLOW_REQUEST_MS = 1000;
const LOOK_MS = 500;
/** These stay open by design. */
const ENDLESS = ["eventsource", "websocket", "media", "ping"];

const REASONS = {
  timers: "it keeps timers running",
  animations: "it keeps starting animations",
  changes: "it keeps changing the page, or running scripts",
};

export class Settler {
  private readonly open = new Map<HTTPRequest, number>();
  private events = 0;
  private slowEndedAt = 0;

  constructor(
    page: Page,
    private readonly session: CDPSession,
  ) {
    const end = (request: HTTPRequest): void => {
      const startedAt = this.open.get(request);
      if (startedAt === undefined) return;
      if (performance.now() - startedAt > SLOW_REQUEST_MS) this.slowEndedAt = performance.now();
      this.open.delete(request);
      this.events++;
    };
    page.on("request", (request) => {
      if (ENDLESS.includes(request.resourceType()) || !request.url().startsWith("http")) return;
      // Nothing more is heard of a worker's own script, or of what a page had open when it was left.
      if (request.resourceType() === "other") return;
      if (request.isNavigationRequest() && request.frame() === page.mainFrame()) this.open.clear();
      this.open.set(request, performance.now());
      this.events++;
    });
    page.on("requestfinished", end).on("requestfailed", end);
    page.on("response", (response) => {
      // A body that nobody reads never finishes, and a stream never does either.
      const isStream = response.headers()["content-type"]?.includes("event-stream");
      if (isStream || response.status() === 204 || response.status() >= 400) end(response.request());
    });
  }

  /** A page that is navigating has no answer, and is not still. */
  async look(mostMs: number): Promise<Stillness> {
    const expression = `window.statebenchQuiet?.(${mostMs}) ?? { spins: false }`;
    const reply = await this.session
      .send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true })
      .catch((error) => {
        if (this.session.detached) throw error;
      });
    return reply?.result.value ?? { busyWith: "changes", spins: false };
  }

  /** Waits until the app is quiet, or gives why it was not. `deadline` is on `performance.now()`. */
  async quiet(deadline: number): Promise<{ restless?: string; spins: boolean }> {
    const start = performance.now();
    for (;;) {
      const { events } = this;
      const { busyWith, spins } = await this.look(LOOK_MS);
      if (!busyWith && this.open.size === 0 && this.events === events) return { spins };

      const now = performance.now();
      const isWaiting = [...this.open.values()].some(
        (startedAt) => now - startedAt > SLOW_REQUEST_MS || startedAt < start + PATIENCE_MS,
      );
      if (now + LOOK_MS < deadline && (isWaiting || now < Math.max(start, this.slowEndedAt) + PATIENCE_MS)) {
        // Each look costs the page a little time, which a slow server must not add to.
        while (this.open.size > 0 && performance.now() + 2 * LOOK_MS < deadline && this.events === events)
          await new Promise((resolve) => setTimeout(resolve, 10));
        continue;
      }
      const restless = isWaiting
        ? "a request stays open"
        : busyWith
          ? REASONS[busyWith]
          : "it keeps making requests";
      if (isWaiting) this.open.clear();
      return { restless, spins };
    }
  }
}
