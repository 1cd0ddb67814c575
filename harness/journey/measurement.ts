// What a run of a journey measures, its base commit included.
import { existsSync } from "node:fs";
import path from "node:path";
import type { BaseRef } from "../base/checkout.ts";
import { type BaseCopy, copyOfBase, recordOfMissingBase } from "../base/copy.ts";
import type { InstallHooks } from "../build/install.ts";
import type { Measurement } from "../kind/kind.ts";
import { emptyResults } from "../measure/provenance.ts";
import { flagsFor } from "../options/table.ts";
import { BUILD_STEP } from "../results/failures.ts";
import { emptyCells } from "../results/keys.ts";
import type { Cell, Results } from "../results/schema.ts";
import { UsageError } from "../support/errors.ts";
import { readManifest } from "../support/paths.ts";
import { runProgram } from "../support/subprocess.ts";
import { countJourney } from "./count-pass.ts";
import { Hosts } from "./hosts.ts";
import { type JourneyPlan, LOAD, optionsOf, type PlannedApp } from "./plan.ts";
import { timeJourney } from "./timing-pass.ts";
import { WriteGuard } from "./write-guard.ts";

/** docs/results.md says what each version is. */
const JOURNEY_METHOD = 4;

/** A folder that git ignores may be stale, and a comparison of it would be blind. So both sides build it. */
async function withBuild(app: PlannedApp): Promise<PlannedApp> {
  const { dir, build, cwd, id } = app;
  if (dir === undefined || build) return app;
  if ((await runProgram("git", ["ls-files", "--error-unmatch", path.join(dir, "index.html")], { cwd })).ok)
    return app;
  if (existsSync(path.join(cwd, "package.json")) && readManifest(cwd).scripts?.build)
    return { ...app, build: "npm run build" };
  throw new UsageError(`--against must build the app "${id}" at both commits. Give it a \`build\` command.`);
}

function twinOf(app: PlannedApp, { inBase, isInRepository }: BaseCopy): PlannedApp | [] {
  if (!isInRepository(app.cwd) || (app.dir === undefined ? !app.serve : !isInRepository(app.dir))) return [];
  return {
    ...app,
    id: `${app.id}@base`,
    baseOf: app.id,
    cwd: inBase(app.cwd),
    dir: app.dir && inBase(app.dir),
  };
}

export async function prepareJourney(
  plan: JourneyPlan,
  ref: BaseRef | undefined,
  hooks: InstallHooks,
): Promise<Measurement> {
  const heads = ref ? await Promise.all(plan.apps.map(withBuild)) : plan.apps;
  let against: Results["against"] = ref && { commit: ref.commit, changedScenarios: [], newStores: [] };
  const copy =
    ref &&
    (await copyOfBase(ref, (heads[0] as PlannedApp).cwd, hooks).catch((error) => {
      against = recordOfMissingBase(error, ref, plan.settings);
    }));
  const twins = copy ? heads.flatMap((app) => twinOf(app, copy)) : [];
  if (against)
    against.newStores = heads
      .filter(({ id }) => !twins.some(({ baseOf }) => baseOf === id))
      .map(({ id }) => id);

  const apps = [...heads, ...twins];
  const hosts = new Hosts(hooks.signal);
  const unbuilt = new Set<PlannedApp>();
  const notes: string[] = [];
  const steps = [{ id: LOAD, title: plan.load?.title ?? "Load the app" }, ...plan.steps];

  return {
    notes,
    browser: { watchesNetwork: true, leastScreen: plan.viewport },
    async describe(lab) {
      const { journey, apps: given, ...rest } = optionsOf(plan.settings);
      const command = ["run", ...flagsFor({ journey, apps: given }), ...flagsFor(rest)];
      const results = await emptyResults(lab.browserVersion, plan.cwd, command);
      for (const app of apps) {
        const { id, baseOf } = app;
        if (app.build) lab.options.onProgress?.({ label: `Building ${id}` });
        const hash = await hosts.build(app).catch((error) => {
          if (!baseOf || !(error instanceof UsageError)) throw error;
          unbuilt.add(app);
          notes.push(error.message);
          return "";
        });
        const title = baseOf ? `${baseOf} at the base commit` : id;
        results.stores.push({
          id,
          title,
          group: "custom",
          effort: 4,
          floor: false,
          baseOf,
          packages: {},
          sources: [],
          hash,
        });
      }
      const operations = steps.map(({ id, title }) => ({
        id,
        title,
        kind: id === LOAD ? ("mount" as const) : ("update" as const),
      }));
      return {
        ...results,
        method: { ...results.method, journeys: JOURNEY_METHOD },
        settings: plan.settings,
        against,
        scenarios: [
          {
            id: plan.id,
            title: plan.title ?? plan.id,
            sizeMeans: "journey",
            isJourney: true,
            hash: plan.hash,
            operations,
          },
        ],
        comparisons: steps.map(({ id }) => ({ scenario: plan.id, operation: id, size: 1 })),
      };
    },
    async measure(parts) {
      const { results } = parts;
      const job = {
        ...parts,
        plan,
        hosts,
        notes,
        polls: new Map(),
        beacons: new Map(),
        guard: new WriteGuard(plan.allowWrites),
      };
      // A build's output can hold anything, so it goes to the terminal alone.
      const failure = { step: BUILD_STEP, message: "Its build command failed, or left no index.html." };
      for (const { id } of [...unbuilt].filter((app) => !results.cells.some(({ store }) => store === app.id)))
        results.cells.push(
          ...emptyCells(results.comparisons, id).map((cell): Cell => ({ ...cell, status: "error", failure })),
        );
      const built = apps.filter((app) => !unbuilt.has(app));
      await countJourney(job, built);
      if (!plan.settings.countsOnly) await timeJourney(job, built);
      results.counted = undefined;
      results.partial = false;
    },
    async end() {
      await hosts.close();
      if (copy) copy.remove();
    },
  };
}
