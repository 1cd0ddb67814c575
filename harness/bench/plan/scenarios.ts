import { z } from "zod";
import type { Scenario } from "../../../contracts/scenario-contract.ts";
import { builtInScenarios, defaultScenarios } from "../../../scenarios/catalog.ts";
import type { KitEntry } from "../../../scenarios/kits/catalog.ts";
import { LARGEST_SIZE } from "../../core/options/parse.ts";
import { distinct, findUserFile, type UserFile } from "../../core/options/user-files.ts";
import { operationKindSchema } from "../../core/results/schema.ts";
import { UsageError } from "../../core/support/errors.ts";
import { findName, isFileName, matchName } from "../../core/support/names.ts";
import { inPackage } from "../../core/support/paths.ts";
import type { ScenarioInfo } from "../results.ts";
import { type Inspection, isFunction, outlines } from "./inspect.ts";

export interface PlannedScenario extends UserFile, Omit<ScenarioInfo, "hash" | "kit"> {
  isUsers?: boolean;
  kit?: KitEntry & { file: string };
  defaultSize?: number;
  /** Whether it was asked for by its own name, and not as one of "default" or "all". */
  isNamed?: boolean;
  /** The operations to take when none are asked for, if not all. */
  usualOperations?: readonly string[];
  /** Whether only its main operation and its streams are timed. The others are counted. */
  isBrief?: boolean;
}

const aFunction = z.custom(isFunction, "expected a function");
const operationShape = z
  .object({
    title: z.string(),
    kind: operationKindSchema.optional(),
    step: aFunction.optional(),
  })
  .refine(
    ({ kind, step }) => kind === "mount" || step,
    "an operation needs a step function, unless its kind is mount",
  );
const scenarioShape = z.object({
  title: z.string(),
  sizeMeans: z.string(),
  defaultSize: z.number().int().min(1).max(LARGEST_SIZE).optional(),
  initial: aFunction,
  expected: aFunction,
  Screen: z.custom(Boolean, "expected a connected view"),
  operations: z
    .record(z.string(), operationShape)
    .refine((all) => Object.keys(all).length > 0, "expected an operation"),
});

export function describeScenario(
  found: UserFile,
  { title, sizeMeans, defaultSize, operations }: Scenario,
): PlannedScenario {
  return {
    ...found,
    title,
    sizeMeans,
    defaultSize,
    operations: Object.entries(operations).map(([id, { title, kind = "update" }]) => ({ id, title, kind })),
  };
}

const BUILT_IN = builtInScenarios.map(
  ({ id, name, kit, scenario }): PlannedScenario => ({
    ...describeScenario({ id, spec: id, file: inPackage("scenarios", `${name}.tsx`) }, scenario),
    ...(id !== name && { title: `${scenario.title} in ${kit.title}`, twinOf: name }),
    defaultSize: kit.defaultSize,
    byDefault: id in defaultScenarios,
    kit: { ...kit, file: inPackage("scenarios/kits", `${kit.id}.tsx`) },
  }),
);

const IDS = BUILT_IN.map(({ id }) => id);

export const scenarioFiles = (typed: readonly string[] = [], cwd: string): UserFile[] =>
  typed.filter(isFileName).map((name) => findUserFile("scenario", name, cwd));

function fromOutline(found: UserFile, scenario: unknown): PlannedScenario {
  const issue = scenarioShape.safeParse(scenario).error?.issues[0];
  if (issue) {
    throw new UsageError(
      `${found.spec} does not export a valid defineScenario({ ... }): ${[issue.path.join("."), issue.message].filter(Boolean).join(": ")}.`,
    );
  }
  return { ...describeScenario(found, scenario as Scenario), isUsers: true, isNamed: true };
}

/** With none named: the default ones, and any other that is needed for one of `operations`. */
export async function planScenarios(
  typed: readonly string[] | undefined,
  inspection: Inspection,
  operations: readonly string[] = [],
): Promise<PlannedScenario[]> {
  if (!typed?.length) {
    const has = (scenario: PlannedScenario, name: string): boolean =>
      !!findName(
        name,
        scenario.operations.map(({ id }) => id),
      );
    // An operation that a default screen lacks in plain markup brings the first screen that has it.
    const isPlainDefault = (entry: PlannedScenario): boolean => !entry.twinOf && !!entry.byDefault;
    const brought = operations
      .filter((name) => !BUILT_IN.some((entry) => isPlainDefault(entry) && has(entry, name)))
      .map((name) => BUILT_IN.find((entry) => has(entry, name))?.id);
    return BUILT_IN.flatMap((entry) => {
      const usual = defaultScenarios[entry.id];
      const plain = entry.twinOf ?? entry.id;
      if (operations.length > 0 && !defaultScenarios[plain] && !brought.includes(plain)) return [];
      if (usual) return { ...entry, isBrief: true, usualOperations: usual === "all" ? undefined : usual };
      return brought.includes(entry.id) ? entry : [];
    });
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
      scenarios.push(
        ...BUILT_IN.filter((entry) => id === "all" || entry.id === id).map((entry) => ({
          ...entry,
          isNamed: id !== "all",
        })),
      );
    }
  }
  // Naming a scenario says more than a keyword that includes it, whichever came first.
  return distinct("scenario", [
    ...scenarios,
    ...scenarios.filter(({ isBrief }) => !isBrief),
    ...scenarios.filter(({ isNamed }) => isNamed),
  ]);
}
