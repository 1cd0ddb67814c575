// A journey is played many times, so a step that changes data on somebody's server would change it as often.
// The guard sits in the browser's own process, past any mock or service worker, and runs nothing in a page.
import type { Browser, CDPSession, Protocol } from "puppeteer-core";
import type { Journey } from "../../../contracts/journey-contract.ts";
import { sessionOf } from "../../core/browser/session.ts";
import { cached } from "../../core/support/cache.ts";
import { UsageError } from "../../core/support/errors.ts";
import { matches, withoutSecrets } from "../plan/plan.ts";

export const isWrite = (method: string): boolean => !["GET", "HEAD", "OPTIONS"].includes(method);

/** What the page sends and does not wait for. */
const BEACONS: Protocol.Network.ResourceType[] = ["Ping", "CSPViolationReport"];
/** Scripts, styles and pictures are only ever read. */
const WATCHED: Protocol.Network.ResourceType[] = ["Document", "XHR", "Fetch", "Other", ...BEACONS];

/** What the guard needs to know of the visit that is under way. Visits that follow another only repeat its steps. */
export interface Guarded {
  /** The origin of the app, if statebench started its server. */
  ownOrigin?: string;
  onWrite(): void;
  onBeacon(step: string): void;
}

export class WriteGuard {
  /** Set once a write has been refused. The run must then end. */
  refusal?: UsageError;
  private visit?: Guarded;
  private step?: string;
  private isTicking = false;
  private readonly sessions = new WeakMap<Browser, Promise<unknown>>();
  private refuse: (error: UsageError) => void = () => {};
  readonly refused = new Promise<never>((_, reject) => {
    this.refuse = reject;
  });

  constructor(private readonly allowed: Journey["allowWrites"]) {
    this.refused.catch(() => {});
  }

  /** Until its first step, a visit may write: logging in needs that. */
  async begin(browser: Browser, visit: Guarded): Promise<void> {
    [this.visit, this.step, this.isTicking] = [visit, undefined, false];
    await cached(this.sessions, browser, async () => {
      const session = await sessionOf(browser);
      session.on("Fetch.requestPaused", (paused) => this.answer(session, paused).catch(() => {}));
      await session.send("Fetch.enable", { patterns: WATCHED.map((resourceType) => ({ resourceType })) });
    });
  }

  /** It holds until the next, so that what a page sends as it closes is guarded too. */
  beginStep(step: string): void {
    this.step = step;
  }

  /** Timers now run before their time. What they may not write is dropped, since no step sent it. */
  beginTick(step: string): void {
    [this.step, this.isTicking] = [step, true];
  }

  private allows(url: string): boolean {
    const { allowed = false } = this;
    if (new URL(url).origin === this.visit?.ownOrigin) return true;
    return typeof allowed === "boolean" ? allowed : allowed.some((pattern) => matches(pattern, url));
  }

  private answer(
    session: CDPSession,
    { requestId, request, resourceType }: Protocol.Fetch.RequestPausedEvent,
  ): Promise<unknown> {
    const { step, visit } = this;
    if (!isWrite(request.method)) return session.send("Fetch.continueRequest", { requestId });
    if (step === undefined || this.allows(request.url)) {
      visit?.onWrite();
      return session.send("Fetch.continueRequest", { requestId });
    }
    if (BEACONS.includes(resourceType)) visit?.onBeacon(step);
    else if (!this.isTicking) {
      this.refusal ??= refusalOf(step, request);
      this.refuse(this.refusal);
    }
    return session.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" });
  }
}

function refusalOf(step: string, { method, url }: Protocol.Network.Request): UsageError {
  const address = withoutSecrets(url);
  return new UsageError(
    `The step "${step}" tried to write to a server that statebench did not start: ${method} ${address}. That was not sent, and the run has stopped. Steps are replayed a dozen times or more, and so is any change that they make. If that does no harm, add allowWrites: [${JSON.stringify(address)}] to the journey, or allow every write with --allow-writes.`,
  );
}
