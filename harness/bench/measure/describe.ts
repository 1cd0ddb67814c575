import { storeCatalog } from "../../../stores/catalog.ts";
import { unique } from "../../core/results/keys.ts";
import type { Listing } from "../../core/results/schema.ts";
import type { Driver } from "../../core/run/driver.ts";
import { cached } from "../../core/support/cache.ts";
import { readSource, shortHash } from "../../core/support/paths.ts";
import { variantWords } from "../../report/names.ts";
import { localFiles, scenarioHash } from "../build/module-graph.ts";
import { displayPath } from "../build/source-map.ts";
import { buildStoreAlone, type PageBundle } from "../build/store-bundles.ts";
import { describePlugins } from "../build/store-plugins.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlannedScenario } from "../plan/scenarios.ts";
import type { ScenarioInfo, StoreInfo } from "../results.ts";
import { inPairs } from "./in-pairs.ts";
import { bundlesOf, type Job, timeoutSeconds } from "./job.ts";
import { asFailure, buildOnce, openPage } from "./store-pages.ts";

export async function describeScenario(scenario: PlannedScenario, { vite }: Plan): Promise<ScenarioInfo> {
  const { id, title, sizeMeans, operations, kit, twinOf, byDefault } = scenario;
  return {
    id,
    title,
    sizeMeans,
    operations,
    kit: kit?.title,
    twinOf,
    byDefault,
    hash: await scenarioHash(scenario, vite),
  };
}

const sizes = new WeakMap<Contender, ReturnType<typeof buildStoreAlone>>();

const alone = (contender: Contender): ReturnType<typeof buildStoreAlone> =>
  cached(sizes, contender, () => buildStoreAlone(contender));

/** A user's store states its title in code that only a browser can run. */
async function titleOf(driver: Driver, plan: Plan, contender: Contender): Promise<string | undefined> {
  try {
    return await driver.retrying("reading a title", async () => {
      const tab = await openPage(driver, {
        contender,
        scenarios: bundlesOf(plan)[0] ?? [],
        kind: "counted",
        timeoutSeconds: timeoutSeconds(plan, { scenario: "", size: 0 }),
      });
      const { title } = await tab.call("describe").finally(() => tab.close());
      return typeof title === "string" ? title : undefined;
    });
  } catch (error) {
    // The counting pass meets the same failure, and records it.
    asFailure(error);
    return undefined;
  }
}

/** It is stored with the run, since a report reads nothing else. */
export function listingFor({ spec, baseOf }: Contender): Listing | undefined {
  const place = storeCatalog.findIndex(({ id }) => id === spec && !baseOf);
  const entry = storeCatalog[place];
  return (
    entry && {
      name: entry.name ?? entry.title,
      place,
      byDefault: entry.byDefault,
      isMistake: entry.isMistake,
      described: entry.described,
    }
  );
}

const buildPages = (
  { settings }: Plan,
  contender: Contender,
  scenarios: readonly PlannedScenario[],
): Promise<[counted: PageBundle, timed?: PageBundle]> =>
  Promise.all([
    buildOnce(contender, scenarios, "counted"),
    settings.countsOnly ? undefined : buildOnce(contender, scenarios, "timed"),
  ]);

/** Builds the pages of one kit's scenarios, so that no round waits for that. */
export async function buildAll(
  { driver, plan, contenders, results }: Job,
  scenarios: readonly PlannedScenario[],
): Promise<void> {
  await inPairs(contenders, async (contender) => {
    driver.options.signal?.throwIfAborted();
    driver.options.onProgress?.({ label: `Building ${contender.id}` });
    // The counting pass meets the same failure, and records it.
    const [counted] = await buildPages(plan, contender, scenarios).catch((error) => asFailure(error) && []);
    const info = results.stores.find(({ id }) => id === contender.id);
    if (info?.compiled) info.compiled = unique([...info.compiled, ...(counted?.compiled ?? [])]);
  });
}

/** Builds a contender with the run's first kit, and says what went into it. */
export async function describeStore(driver: Driver, plan: Plan, contender: Contender): Promise<StoreInfo> {
  const { id, title, approach, variant, group, effort, floor, baseOf, remarks, family, reference } =
    contender;
  const sourceOf = (file: string): StoreInfo["sources"][number] => ({
    file: displayPath(file, contender.project),
    text: readSource(file),
  });
  const ending = `${variant ? ` (${variantWords(variant)})` : ""}${baseOf ? " at the base commit" : ""}`;
  const info = {
    id,
    title: title + ending,
    approach,
    variant,
    listing: listingFor(contender),
    group,
    effort,
    floor,
    baseOf,
    remarks,
    family,
    plugins: describePlugins(contender),
  };
  try {
    const [counted, timed] = await buildPages(plan, contender, bundlesOf(plan)[0] ?? []);
    const own = await alone(contender);
    return {
      ...info,
      title: ((group === "custom" && (await titleOf(driver, plan, contender))) || title) + ending,
      packages: counted.packages,
      compiled: contender.compiler ? counted.compiled : undefined,
      bundleBytes: reference && own.gzipBytes - (await alone(reference)).gzipBytes,
      sources: localFiles(counted, contender.file).map(sourceOf),
      hash: shortHash(own.code, timed?.code ?? ""),
    };
  } catch (error) {
    asFailure(error);
    const source = sourceOf(contender.file);
    return { ...info, packages: {}, sources: [source], hash: shortHash(source.text) };
  }
}
