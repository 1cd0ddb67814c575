// The base side of `run --against`: another commit's stores and scenarios, on that commit's packages.

import { existsSync } from "node:fs";
import path from "node:path";
import type { Plugin } from "vite";
import { type BaseRef, shareIgnoredEnv } from "../../core/base/checkout.ts";
import { type BaseCopy, copyOfBase, recordOfMissingBase } from "../../core/base/copy.ts";
import { BuildError } from "../../core/build/bundle.ts";
import type { InstallHooks } from "../../core/build/install.ts";
import { APP, ownerOf } from "../../core/build/owners.ts";
import { ifAny } from "../../core/results/keys.ts";
import { findPackage, isWithin } from "../../core/support/paths.ts";
import { contractFor, scenarioHash } from "../build/module-graph.ts";
import { projectConfig } from "../build/project.ts";
import type { Results } from "../results.ts";
import type { Contender } from "./contenders.ts";
import type { Plan } from "./plan.ts";
import type { PlannedScenario } from "./scenarios.ts";

export interface Base {
  contenders: Contender[];
  record: NonNullable<Results["against"]>;
  remove(): void;
}

/**
 * Keeps the base's bundles to the base's files, even when an alias or a link names the work tree's.
 * Otherwise an edit would be compared with itself. Only the contracts are the present ones.
 */
function stayInBase(inBase: (file: string) => string): Plugin {
  return {
    name: "statebench:base",
    enforce: "pre",
    async resolveId(id, importer, options) {
      const found = await this.resolve(id, importer, { ...options, skipSelf: true });
      const [file = "", query] = found?.id.split("?") ?? [];
      if (!found || found.external || ownerOf(file) !== APP || !existsSync(file)) return found;
      const own = contractFor(file) ?? inBase(file);
      return own === file ? found : { ...found, id: query === undefined ? own : `${own}?${query}` };
    },
  };
}

async function twinsOf(
  { commit }: BaseRef,
  { inBase, isInRepository }: BaseCopy,
  plan: Plan,
  heads: readonly Contender[],
): Promise<Omit<Base, "remove">> {
  if (plan.viteFolder) {
    const { root: from = plan.viteFolder, envDir } = plan.vite;
    const envFolder = path.resolve(from, envDir || ".");
    if (existsSync(envFolder)) await shareIgnoredEnv(envFolder, inBase(envFolder));
  }
  const own = await projectConfig(plan.viteFolder && inBase(plan.viteFolder), plan.extraVite);
  const vite = { ...own, plugins: [stayInBase(inBase), own.plugins] };

  // A commit from before kits draws plain markup without a file for it.
  const isNew = ({ file, kit, twinOf }: PlannedScenario): boolean =>
    !existsSync(inBase(file)) || (!!twinOf && !!kit && !existsSync(inBase(kit.file)));
  const newScenarios = plan.scenarios.filter(isNew).map(({ id }) => id);
  const editedScenarios: string[] = [];
  for (const { id, file, kit } of plan.scenarios.filter((scenario) => !newScenarios.includes(scenario.id))) {
    const before = await scenarioHash({ file: inBase(file), kit }, vite).catch((error) => {
      if (!(error instanceof BuildError)) throw error;
    });
    if (before !== (await scenarioHash({ file, kit }, plan.vite))) editedScenarios.push(id);
  }

  const twins = new Map<Contender, Contender>();
  function twinOf(head: Contender): Contender {
    const known = twins.get(head);
    if (known) return known;
    const resolveFrom = { ...head.resolveFrom };
    for (const [name, from] of Object.entries(resolveFrom)) {
      if (isInRepository(findPackage(name, from) as string)) resolveFrom[name] = inBase(from);
    }
    const twin: Contender = {
      ...head,
      id: `${head.id}@base`,
      file: inBase(head.file),
      project: inBase(head.project),
      resolveFrom,
      vite,
      ownCopy: inBase,
      baseOf: head.id,
      skips: newScenarios,
    };
    twins.set(head, twin);
    twin.reference =
      head.reference && existsSync(inBase(head.reference.file)) ? twinOf(head.reference) : undefined;
    return twin;
  }

  const existed = ({ file, resolveFrom }: Contender): boolean =>
    existsSync(file) && !!findPackage("react", resolveFrom.react);
  const newStores = heads.filter((head) => !existed(twinOf(head))).map(({ id }) => id);
  return {
    contenders: heads.map(twinOf).filter(existed),
    record: {
      commit,
      editedScenarios: ifAny(editedScenarios),
      newScenarios: ifAny(newScenarios),
      newStores: ifAny(newStores),
    },
  };
}

export async function prepareBase(
  ref: BaseRef,
  plan: Plan,
  heads: readonly Contender[],
  hooks: InstallHooks,
): Promise<Base> {
  let copy: BaseCopy | undefined;
  try {
    const isOwn = plan.viteFolder && isWithin(ref.repository, plan.viteFolder);
    copy = await copyOfBase(ref, isOwn ? (plan.viteFolder as string) : plan.cwd, hooks);
    return { ...(await twinsOf(ref, copy, plan, heads)), remove: copy.remove };
  } catch (error) {
    copy?.remove();
    return { contenders: [], record: recordOfMissingBase(error, ref, plan.settings), remove() {} };
  }
}
