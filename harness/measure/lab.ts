import { shareOneCore, useAllCores } from "../browser/affinity.ts";
import { type BrowserOptions, launchBrowser, type RunningBrowser } from "../browser/launch.ts";
import { type BundleServer, serveBundles } from "../browser/server.ts";
import { Crash, StoreFailure, sessionOf, Tab, type TabOptions } from "../browser/tab.ts";
import { BuildError } from "../build/bundle.ts";
import { buildPage, type PageBundle, type PageKind } from "../build/store-bundles.ts";
import type { Contender } from "../plan/contenders.ts";
import type { PlannedScenario } from "../plan/scenarios.ts";
import { BUILD_STEP } from "../results/failures.ts";
import type { Results } from "../results/schema.ts";
import { cached } from "../support/cache.ts";

export interface Progress {
  label: string;
  /** An estimate, once there is one. */
  secondsLeft?: number;
}

export interface LabOptions extends BrowserOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Called before any timing, when at least the operations that the findings rest on have been counted. */
  onFirstCounts?(results: Results): void;
  /** Called when all the counts are known, if slower passes follow. */
  onCounted?(results: Results): void;
  /** Called when the figures that the findings rest on are known, if further passes follow. */
  onFindings?(results: Results): void;
}

export interface PageRequest extends Pick<TabOptions, "beforeLoad"> {
  contender: Contender;
  scenarios: readonly PlannedScenario[];
  kind: PageKind;
  timeoutSeconds: number;
}

/** The browser, the server and the builds of one command. */
export class Lab {
  readonly incidents: Results["incidents"] = [];
  private sharesCore = false;
  private restarting?: Promise<void>;
  private readonly bundles = new Map<Contender, Map<string, Promise<PageBundle>>>();

  private constructor(
    private running: RunningBrowser,
    private readonly server: BundleServer,
    readonly browserVersion: string,
    readonly options: LabOptions,
  ) {}

  /** Runs `work` in a lab, and leaves nothing running however it ends. */
  static async use<Value>(options: LabOptions, work: (lab: Lab) => Promise<Value>): Promise<Value> {
    options.onProgress?.({ label: "Starting the browser" });
    const running = await launchBrowser(options);
    const lab = new Lab(running, await serveBundles(), await running.browser.version(), { ...options });
    // Closing the browser ends whatever call is waiting on a page.
    const stop = (): void => void lab.running.close();
    options.signal?.addEventListener("abort", stop);
    try {
      options.signal?.throwIfAborted();
      return await work(lab);
    } finally {
      options.signal?.removeEventListener("abort", stop);
      lab.server.close();
      await lab.running.close();
    }
  }

  get browser(): RunningBrowser["browser"] {
    return this.running.browser;
  }

  /** Builds each page once. A store that does not build fails as one that throws does. */
  async build(
    contender: Contender,
    scenarios: readonly PlannedScenario[],
    kind: PageKind,
  ): Promise<PageBundle> {
    this.options.signal?.throwIfAborted();
    const built = cached(this.bundles, contender, () => new Map<string, Promise<PageBundle>>());
    const key = [kind, ...scenarios.map(({ id }) => id)].join();
    const bundle = cached(built, key, () => buildPage(contender, scenarios, kind));
    return bundle.catch((error) => {
      throw error instanceof BuildError
        ? new StoreFailure("error", { message: error.message, step: BUILD_STEP })
        : error;
    });
  }

  async open({ contender, scenarios, kind, ...options }: PageRequest): Promise<Tab> {
    const bundle = await this.build(contender, scenarios, kind);
    const { signal } = this.options;
    const url = this.server.urlOf(bundle);
    return Tab.open(this.running.browser, { ...options, signal, store: contender.id, bundle, url });
  }

  /** If the browser has died, this does nothing, and the next call to a page says so. */
  async shareOneCore(): Promise<void> {
    this.sharesCore = true;
    await sessionOf(this.browser)
      .then(shareOneCore)
      .catch(() => {});
  }

  async useAllCores(): Promise<void> {
    if (this.sharesCore)
      await sessionOf(this.browser)
        .then(useAllCores)
        .catch(() => {});
    this.sharesCore = false;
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

/** The failure that an error stands for. Anything that is not a store's or a crash is thrown on. */
export function asFailure(error: unknown): StoreFailure {
  if (error instanceof StoreFailure) return error;
  if (error instanceof Crash) return new StoreFailure("error", { message: `${error.message}, twice` });
  throw error;
}

/** A store that throws at once on a React that it was not made for is incompatible, not broken. */
export function asIncompatible(error: unknown, { unsupported }: Contender): unknown {
  if (!(error instanceof StoreFailure) || error.status !== "error" || !unsupported) return error;
  if (error.failure.step === BUILD_STEP || error.isMistake) return error;
  return new StoreFailure("incompatible", { ...error.failure, message: `${unsupported}. ${error.message}` });
}
