import { type BrowserOptions, launchBrowser, type RunningBrowser } from "../browser/launch.ts";
import { type BundleServer, serveBundles } from "../browser/server.ts";
import { Crash } from "../browser/session.ts";
import type { Results } from "../results/schema.ts";

export interface Progress {
  label: string;
  /** An estimate, once there is one. */
  secondsLeft?: number;
}

export interface DriverOptions extends BrowserOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Called before any timing, when at least the operations that the findings rest on have been counted. */
  onFirstCounts?(results: Results): void;
  /** Called when all the counts are known, if slower passes follow. */
  onCounted?(results: Results): void;
  /** Called when the figures that a kit's findings rest on are known, if further passes follow. */
  onFindings?(results: Results): void;
}

/** The browser of one command, which is started again if it crashes. */
export class Driver {
  readonly incidents: Results["incidents"] = [];
  private restarting?: Promise<void>;

  private constructor(
    private running: RunningBrowser,
    readonly server: BundleServer,
    readonly browserVersion: string,
    readonly options: DriverOptions,
  ) {}

  /** Runs `work` with a driver, and leaves nothing running however it ends. */
  static async use<Value>(options: DriverOptions, work: (driver: Driver) => Promise<Value>): Promise<Value> {
    options.onProgress?.({ label: "Starting the browser" });
    const running = await launchBrowser(options);
    const driver = new Driver(running, await serveBundles(), await running.browser.version(), { ...options });
    // Closing the browser ends whatever call is waiting on a page.
    const stop = (): void => void driver.running.close();
    options.signal?.addEventListener("abort", stop);
    try {
      options.signal?.throwIfAborted();
      return await work(driver);
    } finally {
      options.signal?.removeEventListener("abort", stop);
      driver.server.close();
      await driver.running.close();
    }
  }

  get browser(): RunningBrowser["browser"] {
    return this.running.browser;
  }

  /** Starts the browser again, if it has the other set of flags. */
  async setUpFor(work: "counting" | "timing"): Promise<void> {
    if (!!this.options.isForCounting === (work === "counting")) return;
    this.options.isForCounting = work === "counting";
    await this.restart(this.running);
    this.options.signal?.throwIfAborted();
  }

  /** Once for each browser, however many pages saw it die. */
  private restart(crashed: RunningBrowser): Promise<void> {
    if (this.running === crashed) {
      this.restarting ??= crashed.close().then(async () => {
        this.running = await launchBrowser(this.options);
        this.restarting = undefined;
      });
    }
    return this.restarting ?? Promise.resolve();
  }

  /** After a crash, records it and runs `work` once more. A second crash is thrown. */
  async retrying<Value>(what: string, work: () => Promise<Value>): Promise<Value> {
    for (let attempt = 1; ; attempt++) {
      await this.restarting;
      const { running } = this;
      try {
        return await work();
      } catch (error) {
        this.options.signal?.throwIfAborted();
        if (!(error instanceof Crash)) throw error;
        const message = `${error.message} during ${what} (${error.store}); ${attempt === 1 ? "retried" : "given up"}`;
        this.incidents.push({ at: new Date().toISOString(), message });
        this.options.onProgress?.({ label: message });
        if (error.what === "browser") await this.restart(running);
        this.options.signal?.throwIfAborted();
        if (attempt > 1) throw error;
      }
    }
  }
}
