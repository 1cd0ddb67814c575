import type { Browser, BrowserContext, CDPSession, Page } from "puppeteer-core";
import type { Bundle } from "../build/bundle.ts";
import { explainError } from "../build/source-map.ts";
import { messageOf } from "../errors.ts";
import type { PageApi, Reply } from "../page/protocol.ts";
import type { FailedStatus, Failure } from "../results/schema.ts";

/** The store's fault: it showed a wrong screen, threw or hung. */
export class StoreFailure extends Error {
  constructor(
    readonly status: FailedStatus,
    readonly failure: Failure,
  ) {
    super(failure.message);
  }
}

/** The tab or the browser died, which need not be the store's fault. */
export class Crash extends Error {
  constructor(
    readonly what: "tab" | "browser",
    readonly store: string,
  ) {
    super(`The ${what} crashed`);
  }
}

export interface TabOptions {
  store: string;
  bundle: Bundle;
  url: string;
  timeoutSeconds: number;
  cpuThrottle?: number;
  signal?: AbortSignal;
  /** Runs before the page loads. */
  beforeLoad?(tab: Tab): Promise<unknown>;
}

/** One bundle, in a browser context and so a process of its own. */
export class Tab {
  page!: Page;
  private session!: CDPSession;
  private context?: BrowserContext;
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

  private onCrash(what: Crash["what"]): void {
    this.crash ??= new Crash(what, this.options.store);
    for (const reject of this.inFlight) reject(this.crash);
  }

  private async load(): Promise<void> {
    const { url, beforeLoad } = this.options;
    const errors: Error[] = [];
    await this.guard(
      "opening a page",
      async () => {
        this.context = await this.browser.createBrowserContext();
        this.page = await this.context.newPage();
        this.page.on("error", () => this.onCrash("tab"));
        this.session = await this.page.createCDPSession();
      },
      60,
    );
    await beforeLoad?.(this);
    await this.send("Runtime.enable");
    this.session.on("Runtime.exceptionThrown", ({ exceptionDetails: { exception, text } }) => {
      const stack = exception?.description ?? String(exception?.value ?? text);
      errors.push(Object.assign(new Error(stack.split("\n    at ")[0]), { stack }));
    });
    await this.guard("loading", () => this.page.goto(url, { timeout: 0 }));
    await this.send("Runtime.disable");
    if (errors[0]) throw new StoreFailure("error", explainError(this.options.bundle, errors[0]));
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
    const { status, stack, ...failure } = reply.failure;
    throw new StoreFailure(status, {
      ...failure,
      ...explainError(this.options.bundle, { ...failure, stack }),
    });
  }

  /** Runs `work` with the CPU slowed. A throttled page spins even when idle, so it is never left on. */
  async throttled<Value>(work: () => Promise<Value>): Promise<Value> {
    const rate = this.options.cpuThrottle ?? 1;
    if (rate === 1) return work();
    await this.send("Emulation.setCPUThrottlingRate", { rate });
    const value = await work();
    await this.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    return value;
  }

  async close(): Promise<void> {
    this.browser.off("disconnected", this.onDisconnect);
    if (this.browser.connected) await this.context?.close().catch(() => {});
    this.context = undefined;
  }
}
