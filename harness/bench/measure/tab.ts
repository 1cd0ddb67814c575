import { setTimeout as setDelay } from "node:timers/promises";
import type { Browser, CDPSession } from "puppeteer-core";
import { Crash, sessionOf } from "../../core/browser/session.ts";
import type { Bundle } from "../../core/build/bundle.ts";
import type { FailedStatus, Failure } from "../../core/results/schema.ts";
import { messageOf } from "../../core/support/errors.ts";
import { explainError } from "../build/source-map.ts";
import type { PageApi, Reply } from "../page/protocol.ts";

/** The store's fault: it showed a wrong screen, threw or hung. */
export class StoreFailure extends Error {
  constructor(
    readonly status: FailedStatus,
    readonly failure: Failure,
    /** The page found that it is the scenario's fault after all. */
    readonly isMistake = false,
  ) {
    super(failure.message);
  }
}

export interface TabOptions {
  store: string;
  bundle: Bundle;
  url: string;
  timeoutSeconds: number;
  signal?: AbortSignal;
  /** Runs before the page loads. */
  beforeLoad?(tab: Tab): Promise<unknown>;
}

const WINDOW = { width: 1000, height: 700 };
const OPENING_SECONDS = 60;
const IS_READY =
  'document.readyState === "complete" && document.getElementById("app") !== null && !window.statebench';

/** Resolves to what the bundle threw as it loaded, if anything. */
const LOAD_BUNDLE = `new Promise((resolve) => {
  addEventListener("error", ({ error, message }) => resolve({ message: error?.message ?? message, stack: error?.stack }), { once: true });
  const onerror = () => resolve({ message: "The bundle could not be fetched" });
  document.body.append(Object.assign(document.createElement("script"), { src: "bundle.js", onload: () => resolve(), onerror }));
})`;

/** One bundle, in a browser context and so a process of its own. */
export class Tab {
  session!: CDPSession;
  private dispose?: () => Promise<unknown>;
  private readonly inFlight = new Set<(crash: Crash) => void>();
  private crash?: Crash;

  private constructor(
    private readonly browser: Browser,
    readonly options: TabOptions,
  ) {}

  static async open(browser: Browser, options: TabOptions): Promise<Tab> {
    const tab = new Tab(browser, options);
    browser.on("disconnected", tab.onDisconnect);
    try {
      await tab.load();
      return tab;
    } catch (error) {
      await tab.close();
      throw error;
    }
  }

  private readonly onDisconnect = (): void => this.onCrash("browser");

  private readonly onTabCrash = (): void => this.onCrash("tab");

  private onCrash(what: Crash["what"]): void {
    this.crash ??= new Crash(what, this.options.store);
    for (const reject of this.inFlight) reject(this.crash);
  }

  /** Straight to the address: a page that starts blank changes process when it becomes isolated. */
  private async create(): Promise<void> {
    const root = await sessionOf(this.browser);
    const { browserContextId } = await root.send("Target.createBrowserContext");
    this.dispose = () => root.send("Target.disposeBrowserContext", { browserContextId });
    const { url } = this.options;
    const { targetId } = await root.send("Target.createTarget", {
      url,
      browserContextId,
      newWindow: true,
      ...WINDOW,
    });
    const { sessionId } = await root.send("Target.attachToTarget", { targetId, flatten: true });
    this.session = root.connection()?.session(sessionId) as CDPSession;
    this.session.on("Inspector.targetCrashed", this.onTabCrash);
    await this.session.send("Inspector.enable");
    // Or only the newest page would get focus events.
    await this.session.send("Emulation.setFocusEmulationEnabled", { enabled: true });
    await this.untilReady();
  }

  private async untilReady(): Promise<void> {
    while (this.dispose !== undefined && !this.crash) {
      const ready = await this.session
        .send("Runtime.evaluate", { expression: IS_READY })
        .catch(() => undefined);
      if (ready?.result.value) return;
      await setDelay(3);
    }
  }

  private async load(): Promise<void> {
    await this.guard("opening a page", () => this.create(), OPENING_SECONDS).catch((error) => {
      // None of the store's code has run yet.
      throw error instanceof StoreFailure ? new Crash("browser", this.options.store) : error;
    });
    await this.options.beforeLoad?.(this);
    const { result } = await this.guard("loading", () =>
      this.session.send("Runtime.evaluate", {
        expression: LOAD_BUNDLE,
        awaitPromise: true,
        returnByValue: true,
      }),
    );
    if (result.value) throw new StoreFailure("error", explainError(this.options.bundle, result.value));
  }

  /** Gives `work` a deadline, and tells a crash from a hang. */
  private guard<Value>(
    step: string,
    work: () => Promise<Value>,
    seconds = this.options.timeoutSeconds,
  ): Promise<Value> {
    if (this.crash) return Promise.reject(this.crash);
    let timer: NodeJS.Timeout;
    let fail: (error: Error) => void;
    return new Promise<Value>((resolve, reject) => {
      fail = reject;
      this.inFlight.add(fail);
      const message = `The page did not finish "${step}" within ${seconds} s`;
      timer = setTimeout(() => reject(new StoreFailure("timeout", { message, step })), seconds * 1000);
      work().then(resolve, (error) => {
        // A call can fail just before the crash that caused it is announced.
        setTimeout(() => {
          if (!this.browser.connected) reject(new Crash("browser", this.options.store));
          else reject(new StoreFailure("error", { message: messageOf(error), step }));
        }, 500);
      });
    }).finally(() => {
      clearTimeout(timer);
      this.inFlight.delete(fail);
      // An interruption closes the browser, which must not be taken for the store's failure.
      this.options.signal?.throwIfAborted();
    });
  }

  readonly send: CDPSession["send"] = (method, params) =>
    this.guard(method, () => this.session.send(method, params));

  async call<Method extends keyof PageApi>(
    method: Method,
    ...args: Parameters<PageApi[Method]>
  ): Promise<ReturnType<PageApi[Method]>> {
    const expression = `statebench(${JSON.stringify(method)}, ${JSON.stringify(args)})`;
    const { result, exceptionDetails } = await this.guard(method === "fire" ? "the update" : method, () =>
      this.session.send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true }),
    );
    if (exceptionDetails)
      throw new StoreFailure("error", { message: result.description ?? exceptionDetails.text });
    const reply = result.value as Reply<ReturnType<PageApi[Method]>>;
    if (!("failure" in reply)) return reply.value;
    const { status, stack, isMistake, ...failure } = reply.failure;
    const explained = explainError(this.options.bundle, { ...failure, stack });
    throw new StoreFailure(status, { ...failure, ...explained }, isMistake);
  }

  /** Runs `work` with the CPU slowed. A throttled page spins even when idle, so it is never left on. */
  async throttled<Value>(rate: number, work: () => Promise<Value>): Promise<Value> {
    if (rate === 1) return work();
    await this.send("Emulation.setCPUThrottlingRate", { rate });
    const value = await work();
    await this.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    return value;
  }

  async close(): Promise<void> {
    this.browser.off("disconnected", this.onDisconnect);
    const { dispose } = this;
    this.dispose = undefined;
    if (this.browser.connected) await dispose?.().catch(() => {});
  }
}
