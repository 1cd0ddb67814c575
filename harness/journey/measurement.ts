// What a run of a journey measures, its base commit included.

import { existsSync } from "node:fs";
import path from "node:path";
import type { BaseRef } from "../core/base/checkout.ts";
import { type BaseCopy, copyOfBase, recordOfMissingBase } from "../core/base/copy.ts";
import type { InstallHooks } from "../core/build/install.ts";
import { flagsFor } from "../core/options/table.ts";
import { BUILD_STEP } from "../core/results/failures.ts";
import { emptyCells, ifAny } from "../core/results/keys.ts";
import type { Measurement } from "../core/run/kind.ts";
import { emptyResults } from "../core/run/provenance.ts";
import { UsageError } from "../core/support/errors.ts";
import { readManifest } from "../core/support/paths.ts";
import { runProgram } from "../core/support/subprocess.ts";
import { countJourney } from "./collect/count-pass.ts";
import { AppServers } from "./drive/app-servers.ts";
import { timeJourney } from "./drive/timing-pass.ts";
import { WriteGuard } from "./drive/write-guard.ts";
import { type JourneyPlan, LOAD, optionsOf, type PlannedApp } from "./plan/plan.ts";
import type { Cell, Results } from "./results.ts";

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
): Promise<Measurement<Results>> {
  const heads = ref ? await Promise.all(plan.apps.map(withBuild)) : plan.apps;
  let against: Results["against"] = ref && { commit: ref.commit };
  const copy =
    ref &&
    (await copyOfBase(ref, (heads[0] as PlannedApp).cwd, hooks).catch((error) => {
      against = recordOfMissingBase(error, ref, plan.settings);
    }));
  const twins = copy ? heads.flatMap((app) => twinOf(app, copy)) : [];
  if (against)
    against.newStores = ifAny(
      heads.map(({ id }) => id).filter((id) => !twins.some(({ baseOf }) => baseOf === id)),
    );

  const apps = [...heads, ...twins];
  const appServers = new AppServers(hooks.signal);
  const unbuilt = new Set<PlannedApp>();
  const notes: string[] = [];
  const steps = [{ id: LOAD, title: plan.load?.title ?? "Load the app" }, ...plan.steps];

  return {
    notes,
    browser: { watchesNetwork: true, leastScreen: plan.viewport },
    async describe(driver) {
      const { journey, apps: given, ...rest } = optionsOf(plan.settings);
      const command = ["run", ...flagsFor({ journey, apps: given }), ...flagsFor(rest)];
      const results = await emptyResults("journey", driver.browserVersion, plan.cwd, command);
      for (const app of apps) {
        const { id, baseOf } = app;
        if (app.build) driver.options.onProgress?.({ label: `Building ${id}` });
        const hash = await appServers.build(app).catch((error) => {
          if (!baseOf || !(error instanceof UsageError)) throw error;
          unbuilt.add(app);
          notes.push(error.message);
          return "";
        });
        const title = baseOf ? `${baseOf} at the base commit` : id;
        results.stores.push({ id, title, baseOf, packages: {}, hash });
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
        scenarios: [{ id: plan.id, title: plan.title ?? plan.id, hash: plan.hash, operations }],
        comparisons: steps.map(({ id }) => ({ scenario: plan.id, operation: id })),
      };
    },
    async measure(parts) {
      const { results } = parts;
      const job = {
        ...parts,
        plan,
        appServers,
        notes,
        polls: new Map(),
        beacons: new Map(),
        guard: new WriteGuard(plan.allowWrites),
      };
      // A build's output can hold anything, so it goes to the terminal alone.
      const failure = { step: BUILD_STEP, message: "Its build command failed, or left no index.html." };
      for (const { id } of [...unbuilt].filter((app) => !results.cells.some(({ store }) => store === app.id)))
        results.cells.push(
          ...emptyCells<Results>(results.comparisons, id).map(
            (cell): Cell => ({ ...cell, status: "error", failure }),
          ),
        );
      const built = apps.filter((app) => !unbuilt.has(app));
      await countJourney(job, built);
      if (!plan.settings.countsOnly) await timeJourney(job, built);
      results.counted = undefined;
      results.partial = false;
    },
    async end() {
      await appServers.close();
      if (copy) copy.remove();
    },
  };
}
