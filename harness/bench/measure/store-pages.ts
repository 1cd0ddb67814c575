// Builds a store's pages and opens them, and tells its failures from the harness's.
import { Crash } from "../../core/browser/session.ts";
import { BuildError } from "../../core/build/bundle.ts";
import { BUILD_STEP } from "../../core/results/failures.ts";
import type { Driver } from "../../core/run/driver.ts";
import { cached } from "../../core/support/cache.ts";
import { buildPage, type PageBundle, type PageKind } from "../build/store-bundles.ts";
import type { Contender } from "../plan/contenders.ts";
import type { PlannedScenario } from "../plan/scenarios.ts";
import { StoreFailure, Tab, type TabOptions } from "./tab.ts";
export interface PageRequest extends Pick<TabOptions, "beforeLoad"> {
  contender: Contender;
  scenarios: readonly PlannedScenario[];
  kind: PageKind;
  timeoutSeconds: number;
}

const bundles = new WeakMap<Contender, Map<string, Promise<PageBundle>>>();

/** Builds each page once. A store that does not build fails as one that throws does. */
export async function buildOnce(
  contender: Contender,
  scenarios: readonly PlannedScenario[],
  kind: PageKind,
): Promise<PageBundle> {
  const built = cached(bundles, contender, () => new Map<string, Promise<PageBundle>>());
  const key = [kind, ...scenarios.map(({ id }) => id)].join();
  return cached(built, key, () => buildPage(contender, scenarios, kind)).catch((error) => {
    throw error instanceof BuildError
      ? new StoreFailure("error", { message: error.message, step: BUILD_STEP })
      : error;
  });
}

export async function openPage(
  driver: Driver,
  { contender, scenarios, kind, ...options }: PageRequest,
): Promise<Tab> {
  const { signal } = driver.options;
  signal?.throwIfAborted();
  const bundle = await buildOnce(contender, scenarios, kind);
  return Tab.open(driver.browser, {
    ...options,
    signal,
    store: contender.id,
    bundle,
    url: driver.server.urlOf(bundle),
  });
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
