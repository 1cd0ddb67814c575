import type { Command } from "commander";
import conformance from "../../../scenarios/conformance.tsx";
import type { BrowserOptions } from "../../browser/launch.ts";
import { Lab } from "../../measure/lab.ts";
import { measureInMemory } from "../../measure/measure.ts";
import { inPackage, readSource } from "../../paths.ts";
import { resolveContenders } from "../../plan/contenders.ts";
import { makePlan, type Plan } from "../../plan/plan.ts";
import { describeScenario } from "../../plan/scenarios.ts";
import { findUserFile } from "../../plan/user-files.ts";
import { type Block, text } from "../../report/document.ts";
import { listOf } from "../../report/format.ts";
import { groupBy, unique } from "../../results/keys.ts";
import type { Cell } from "../../results/schema.ts";
import { installHooks } from "../../run.ts";
import { failIf, print, supervised } from "../console.ts";
import * as flags from "../flags.ts";

const SIZE = 12;
const TIMEOUT_SECONDS = 5;
/** One for each way in which a scenario can be wrong for some stores only. */
const STORES_FOR_A_SCENARIO = ["floor", "context-naive", "prop-drilling", "context-class", "mobx"];

async function planFor(typed: string, react: string[] | undefined): Promise<Plan & { isScenario: boolean }> {
  const cwd = process.cwd();
  const { file, spec } = findUserFile("store or scenario", typed, cwd, []);
  const isScenario = /\bdefineScenario\s*\(/.test(readSource(file));
  const selection = isScenario
    ? { stores: STORES_FOR_A_SCENARIO, scenarios: [spec] }
    : { stores: [spec], scenarios: ["all"] };
  const plan = await makePlan(
    { ...selection, react, sizes: [SIZE], countsOnly: true, timeout: TIMEOUT_SECONDS },
    cwd,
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

async function check(
  file: string,
  { react, ...browser }: BrowserOptions & { react?: string[] },
): Promise<void> {
  const plan = await planFor(file, react);
  const { cells } = await supervised(browser, async (options) => {
    const contenders = await resolveContenders(
      plan.stores,
      { ...plan.settings, cwd: plan.cwd },
      installHooks(options),
    );
    const alone = contenders.map((contender) => ({ ...contender, reference: undefined }));
    return Lab.use(options, (lab) => measureInMemory(lab, plan, alone));
  });
  const failed = cells.filter(({ status }) => status !== "ok");
  const byCause = groupBy(failed, ({ failure }) => failure?.message ?? "");
  print([
    ...[...byCause.values()].map((group) => describeFailures(group, plan.isScenario)),
    text(
      `${file} passes ${failed.length > 0 ? `${cells.length - failed.length} of` : "all"} ${cells.length} checks.`,
    ),
  ]);
  failIf(failed.length > 0);
}

export function addCheck(program: Command): void {
  flags
    .withBrowserFlags(program.command("check"))
    .description("check your own store or scenario against the contract")
    .argument("<file>", "a file whose default export is defineStore(...) or defineScenario(...)")
    .option(...flags.REACT_FLAG)
    .action(check);
}
