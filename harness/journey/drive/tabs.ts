// The tabs of one visit: the first, and any that the app opens. Each gets our script before its own run.
import type { BrowserContext, CDPSession, Protocol } from "puppeteer-core";
import { sessionOf } from "../../core/browser/session.ts";
import type { Control } from "../page/protocol.ts";

/** Sends all its commands at once: a new tab answers none until it is let go. */
export type Prepare = (tab: CDPSession) => Promise<unknown>;

export class Tabs {
  /** When each was opened, on `performance.now()`. */
  private readonly openedAt = new Map<CDPSession, number>();
  private readonly preparing: Promise<unknown>[] = [];

  private constructor(private readonly detach: () => Promise<unknown>) {}

  static async of(context: BrowserContext, script: string, prepare: Prepare): Promise<Tabs> {
    // A session of its own, whose end undoes the rest. Puppeteer's way to make one fails when visits overlap.
    const shared = await sessionOf(context.browser());
    const own = await shared.send("Target.attachToBrowserTarget");
    const browser = shared.connection()?.session(own.sessionId) as CDPSession;
    const tabs = new Tabs(() => shared.send("Target.detachFromTarget", own));
    // A popup's page takes over the window of the blank one before it, and may be on its way already.
    const source = `if (window.statebench) statebench.watchDocument(); else { ${script} }`;
    browser.on(
      "Target.attachedToTarget",
      ({ sessionId, targetInfo }: Protocol.Target.AttachedToTargetEvent) => {
        const tab = browser.connection()?.session(sessionId);
        if (!tab) return;
        const isOurs = targetInfo.browserContextId === context.id;
        const commands = isOurs
          ? [
              tab.send("Page.enable"),
              tab.send("Page.addScriptToEvaluateOnNewDocument", { source, runImmediately: true }),
              prepare(tab),
            ]
          : [];
        if (isOurs) tabs.openedAt.set(tab, performance.now());
        tabs.preparing.push(Promise.allSettled([...commands, tab.send("Runtime.runIfWaitingForDebugger")]));
      },
    );
    await browser.send("Target.setAutoAttach", {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter: [{ type: "page" }],
    });
    return tabs;
  }

  /** How many there have been. */
  get count(): number {
    return this.openedAt.size;
  }

  get open(): CDPSession[] {
    return [...this.openedAt.keys()].filter(({ detached }) => !detached);
  }

  ageOf(tab: CDPSession): number {
    return performance.now() - (this.openedAt.get(tab) ?? 0);
  }

  async ready(): Promise<void> {
    await Promise.all(this.preparing);
  }

  /** Each open tab's answer. One that is navigating or closing gives "gone", and one without our script "absent". */
  async ask<Name extends keyof Control>(
    name: Name,
    ...args: Parameters<Required<Control>[Name]>
  ): Promise<Map<CDPSession, Awaited<ReturnType<Required<Control>[Name]>> | "gone" | "absent">> {
    if (this.open.length === 0) throw new Error("The tab was closed.");
    const expression = `window.statebench ? statebench.${name}(...${JSON.stringify(args)}) : "absent"`;
    const answers = this.open.map(async (tab) => {
      const reply = await tab
        .send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true })
        .catch(() => undefined);
      return [tab, reply && !reply.exceptionDetails ? reply.result.value : "gone"] as const;
    });
    return new Map(await Promise.all(answers));
  }

  async close(): Promise<void> {
    await this.detach().catch(() => {});
  }
}
