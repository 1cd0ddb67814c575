import type { Command } from "commander";
import { builtInScenarios } from "../../../scenarios/catalog.ts";
import conformance from "../../../scenarios/conformance.tsx";
import { projectConfig, viteFolder } from "../../bench/build/project.ts";
import { measureInMemory } from "../../bench/measure/measure.ts";
import { resolveContenders } from "../../bench/plan/contenders.ts";
import { type Inspection, LoadError, outlines } from "../../bench/plan/inspect.ts";
import { makePlan, type Plan } from "../../bench/plan/plan.ts";
import { describeScenario } from "../../bench/plan/scenarios.ts";
import type { Cell } from "../../bench/results.ts";
import type { BrowserOptions } from "../../core/browser/launch.ts";
import { loadConfig } from "../../core/options/config-file.ts";
import { findUserFile, type UserFile } from "../../core/options/user-files.ts";
import { comparisonName, groupBy, unique } from "../../core/results/keys.ts";
import { Driver } from "../../core/run/driver.ts";
import { UsageError } from "../../core/support/errors.ts";
import { inPackage, readSource } from "../../core/support/paths.ts";
import { type Block, text } from "../../report/document.ts";
import { listOf } from "../../report/format.ts";
import { installHooks } from "../../run.ts";
import { failIf, print, supervised } from "../console.ts";
import * as flags from "../flags.ts";

/** A kit changes nothing that a store can get wrong. */
const PLAIN = builtInScenarios.filter(({ id, name }) => id === name).map(({ id }) => id);
const SIZE = 12;
const TIMEOUT_SECONDS = 5;
/** One for each way in which a scenario can be wrong for some stores only. */
const STORES_FOR_A_SCENARIO = ["floor", "context-naive", "prop-drilling", "context-class", "mobx"];

interface Flags extends BrowserOptions {
  react?: string[];
  timeout: number;
  config?: string;
}

async function exportsScenario(found: UserFile, inspection: Inspection): Promise<boolean> {
  let outline: unknown;
  try {
    [outline] = await outlines([found], inspection);
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    // With no exports to go by, its failure is reported in the way that suits what it seems to be.
    return /\bdefineScenario\s*\(/.test(readSource(found.file));
  }
  const has = (key: string): boolean => Object.hasOwn(outline ?? {}, key);
  if (has("bind") || has("load") || has("Provider")) return false;
  if (has("operations") || has("Screen")) return true;
  throw new UsageError(
    `The default export of ${found.spec} is neither defineStore({ ... }) nor defineScenario({ ... }).`,
  );
}

async function planFor(
  typed: string,
  { react, timeout, config, ...browser }: Flags,
): Promise<Plan & { isScenario: boolean }> {
  const cwd = process.cwd();
  const found = findUserFile("store or scenario", typed, cwd);
  const { vite } = await loadConfig(config, cwd);
  const isScenario = await exportsScenario(found, {
    ...browser,
    cwd,
    vite: await projectConfig(viteFolder(found.file, cwd), vite),
  });
  const selection = isScenario
    ? { stores: STORES_FOR_A_SCENARIO, scenarios: [found.spec] }
    : { stores: [found.spec], scenarios: PLAIN };
  const plan = await makePlan(
    { ...selection, react, sizes: [SIZE], countsOnly: true, timeout, vite },
    cwd,
    browser,
  );
  if (!isScenario) {
    const contract = describeScenario(
      { id: "contract", spec: "contract", file: inPackage("scenarios/conformance.tsx") },
      conformance,
    );
    plan.scenarios.unshift(contract);
    plan.comparisons.unshift(
      ...contract.operations.map(({ id }) => ({ scenario: contract.id, operation: id, size: SIZE })),
    );
  }
  return { ...plan, isScenario };
}

function describeFailures(cells: readonly Cell[], isScenario: boolean): Block {
  const { status, failure } = cells[0] as Cell;
  const parts = listOf(unique(cells.map(({ scenario, operation }) => `${scenario}: ${operation}`)));
  const stores = isScenario ? ` with ${listOf(unique(cells.map(({ store }) => store)))}` : "";
  const lines = failure?.expected
    ? [`after:    ${failure.step}`, `expected: ${failure.expected}`, `found:    ${failure.found}`]
    : [failure?.message];
  return {
    type: "finding",
    id: "",
    title: `FAIL ${parts}${stores} (${status})`,
    text: [...lines, ...(failure?.at ?? []).map((line) => `at ${line}`)].join("\n"),
  };
}

async function check(file: string, chosen: Flags): Promise<void> {
  const plan = await planFor(file, chosen);
  const { cells } = await supervised(chosen, async (options) => {
    const contenders = await resolveContenders(plan, installHooks(options));
    const alone = contenders.map((contender) => ({ ...contender, reference: undefined }));
    return Driver.use(options, (driver) => measureInMemory(driver, plan, alone, { keepsMistakes: true }));
  });
  const failed = cells.filter(({ status }) => status !== "ok");
  const byCause = groupBy(failed, ({ failure }) => failure?.message ?? "");
  print([
    ...[...byCause.values()].map((group) => describeFailures(group, plan.isScenario)),
    text(
      `${file} passes ${failed.length > 0 ? `${cells.length - failed.length} of` : "all"} ${cells.length} checks.`,
    ),
  ]);
  // A scenario that no store can run is bad input. One that only some stores fail is a finding.
  const isBroken = (group: Cell[]): boolean =>
    group.every(({ status }) => status === "error" || status === "wrong-output");
  if (plan.isScenario && [...groupBy(cells, comparisonName).values()].some(isBroken))
    throw new UsageError(
      `${file} has a mistake, which no store can get past: ${failed[0]?.failure?.message}`,
    );
  failIf(failed.length > 0);
}

export function addCheck(program: Command): void {
  flags
    .withBrowserFlags(program.command("check"))
    .description("check your own store or scenario against the contract")
    .argument("<file>", "a file whose default export is defineStore(...) or defineScenario(...)")
    .addOption(flags.flagOf("react"))
    .addOption(flags.flagOf("timeout").default(TIMEOUT_SECONDS))
    .addOption(flags.flagOf("viteFrom"))
    .action(check);
}
