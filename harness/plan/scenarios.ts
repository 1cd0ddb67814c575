import { z } from "zod";
import { type ScenarioEntry, scenarioCatalog } from "../../scenarios/catalog.ts";
import type { Scenario } from "../../scenarios/scenario-contract.ts";
import { UsageError } from "../errors.ts";
import { inPackage } from "../paths.ts";
import type { ScenarioInfo } from "../results/schema.ts";
import { type Inspection, isFunction, outlines } from "./inspect.ts";
import { findName, isFileName, matchName } from "./names.ts";
import { distinct, findUserFile, type UserFile } from "./user-files.ts";

export type PlannedScenario = UserFile & Omit<ScenarioInfo, "hash"> & { isUsers?: boolean; kit?: string };

const IDS = scenarioCatalog.map(({ id }) => id);

const aFunction = z.custom(isFunction, "expected a function");
const operationShape = z
  .object({
    title: z.string(),
    kind: z.enum(["mount", "update", "stream"]).optional(),
    step: aFunction.optional(),
  })
  .refine(
    ({ kind, step }) => kind === "mount" || step,
    "an operation needs a step function, unless its kind is mount",
  );
const scenarioShape = z.object({
  title: z.string(),
  sizeMeans: z.string(),
  initial: aFunction,
  expected: aFunction,
  Screen: z.custom(Boolean, "expected a connected view"),
  operations: z
    .record(z.string(), operationShape)
    .refine((all) => Object.keys(all).length > 0, "expected an operation"),
});

export function describeScenario(
  found: UserFile,
  { title, sizeMeans, operations }: Scenario,
): PlannedScenario {
  return {
    ...found,
    title,
    sizeMeans,
    operations: Object.entries(operations).map(([id, { title, kind = "update" }]) => ({ id, title, kind })),
  };
}

function builtIn({ id, scenario }: ScenarioEntry): PlannedScenario {
  return {
    ...describeScenario({ id, spec: id, file: inPackage("scenarios", `${id}.tsx`) }, scenario),
    kit: "plain",
  };
}

export const scenarioFiles = (typed: readonly string[] = [], cwd: string): UserFile[] =>
  typed.filter(isFileName).map((name) => findUserFile("scenario", name, cwd, IDS));

function fromOutline(found: UserFile, scenario: unknown): PlannedScenario {
  const issue = scenarioShape.safeParse(scenario).error?.issues[0];
  if (issue) {
    throw new UsageError(
      `${found.spec} does not export a valid defineScenario({ ... }): ${[issue.path.join("."), issue.message].filter(Boolean).join(": ")}.`,
    );
  }
  return { ...describeScenario(found, scenario as Scenario), isUsers: true };
}

/** With none named: the default ones, and any other that is needed for one of `operations`. */
export async function planScenarios(
  typed: readonly string[] | undefined,
  inspection: Inspection,
  operations: readonly string[] = [],
): Promise<PlannedScenario[]> {
  if (!typed?.length) {
    const has = ({ scenario }: ScenarioEntry, name: string): boolean =>
      !!findName(name, Object.keys(scenario.operations));
    const missing = operations.filter(
      (name) => !scenarioCatalog.some((entry) => entry.byDefault && has(entry, name)),
    );
    return scenarioCatalog
      .filter((entry) => entry.byDefault || missing.some((name) => has(entry, name)))
      .map(builtIn);
  }
  const files = scenarioFiles(typed, inspection.cwd);
  const own = (await outlines(files, inspection)).map((outline, index) =>
    fromOutline(files[index] as UserFile, outline),
  );
  const scenarios: PlannedScenario[] = [];
  for (const name of typed) {
    if (isFileName(name)) scenarios.push(own.shift() as PlannedScenario);
    else if (findName(name, ["default"])) scenarios.push(...(await planScenarios(undefined, inspection)));
    else {
      const id = findName(name, ["all"]) ?? matchName("scenario", name, IDS);
      scenarios.push(...scenarioCatalog.filter((entry) => id === "all" || entry.id === id).map(builtIn));
    }
  }
  return distinct("scenario", scenarios);
}
