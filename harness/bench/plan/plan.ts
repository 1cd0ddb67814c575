import type { UserConfig } from "vite";
import { defaultVariants } from "../../../scenarios/catalog.ts";
import type { BrowserOptions } from "../../core/browser/launch.ts";
import type { Memo } from "../../core/memo.ts";
import { settingsOf } from "../../core/options/settings.ts";
import type { Options } from "../../core/options/table.ts";
import { distinct } from "../../core/options/user-files.ts";
import { groupBy, unique } from "../../core/results/keys.ts";
import { UsageError } from "../../core/support/errors.ts";
import { findName, isFileName, matchName } from "../../core/support/names.ts";
import { projectConfig, viteFolder } from "../build/project.ts";
import type { ComparisonKey, Settings } from "../results.ts";
import { contenderId, type Field, variantsOf } from "./contenders.ts";
import { type PlannedScenario, planScenarios, scenarioFiles } from "./scenarios.ts";
import { checkVersion, type PlannedStore, planStores } from "./stores.ts";

export interface Plan extends Pick<Field, "extras"> {
  cwd: string;
  settings: Settings;
  stores: PlannedStore[];
  scenarios: PlannedScenario[];
  /** This shard's. */
  comparisons: ComparisonKey[];
  /** What the user should know about how the request was read. */
  notes: string[];
  /** The folder whose Vite set-up applies. A run of built-in code alone has none. */
  viteFolder?: string;
  /** The config's `vite`, and that over the project's own set-up. */
  extraVite?: UserConfig;
  vite: UserConfig;
}

/** Adds the baseline to the stores if it is not among them, and gives its contender's id. */
function withBaseline(
  stores: PlannedStore[],
  variants: ReturnType<typeof variantsOf>,
  typed: string | undefined,
  cwd: string,
): [PlannedStore[], string] {
  const idOf = (store: PlannedStore, variant = variants[0]): string => contenderId(store, variant);
  if (typed === undefined)
    return [stores, idOf(stores.find(({ floor }) => floor) ?? (stores[0] as PlannedStore))];
  const ids = stores.flatMap((store) => variants.map((variant) => idOf(store, variant)));
  const exact = findName(typed, ids);
  if (exact) return [stores, exact];
  const [named, ...more] = planStores([typed], cwd) as [PlannedStore];
  if (more.length > 0) throw new UsageError("The baseline must be one store.");
  return [distinct("store", [...stores, named]), idOf(named)];
}

const USUAL_SIZE = 1000;

/** A scenario's comparisons, and what was left out of them. */
function selectFrom(
  scenario: PlannedScenario,
  asked: readonly number[],
  named: readonly string[],
): { comparisons: ComparisonKey[]; notes: string[] } {
  const { id, kit, isNamed, usualOperations, defaultSize = USUAL_SIZE } = scenario;
  const largest = kit?.largestSize ?? Number.POSITIVE_INFINITY;
  const sizes = asked.length > 0 ? asked.filter((size) => size <= largest) : [defaultSize];
  const notes: string[] = [];
  if (asked.some((size) => size > largest)) {
    const limit = `${largest.toLocaleString("en")} ${scenario.sizeMeans}, since more of ${kit?.title} take too long to mount`;
    if (isNamed) throw new UsageError(`The scenario ${id} goes up to ${limit}.`);
    notes.push(`The scenario ${id} is left out above ${limit}.`);
  }
  const wanted = named.length > 0 ? named : usualOperations;
  if (named.length === 0 && usualOperations && sizes.length > 0 && !scenario.isBrief)
    notes.push(
      `Of ${id}, only ${usualOperations.join(" and ")} were measured. --scenario ${id} adds its slower operations.`,
    );
  const operations = scenario.operations.filter((operation) => wanted?.includes(operation.id) ?? true);
  const comparisons = sizes.flatMap((size) =>
    operations.map((operation) => ({ scenario: id, operation: operation.id, size })),
  );
  return { comparisons, notes };
}

/** A default run says where memoization changes its answer, unless it was told how to build. */
function extrasFor(settings: Settings, all: PlannedStore[], scenarios: PlannedScenario[]): Plan["extras"] {
  const { quick, memo, compiler, react } = settings;
  const stores = all.filter(({ spec }) => defaultVariants.stores.includes(spec));
  const skips = scenarios.flatMap(({ id, isBrief }) =>
    isBrief && id === defaultVariants.scenario ? [] : id,
  );
  const isOpen = !(quick || memo || compiler || react.length > 1);
  return isOpen && skips.length < scenarios.length && stores.length === defaultVariants.stores.length
    ? (["none", "compiler"] as const).map((way) => ({ variant: { memo: way }, stores, skips }))
    : [];
}

const IN_VARIANT = /\+memo@(none|compiler)$/;

/** Stores such as `zustand+memo@none`, which take part beside those that are memoized by hand. */
function namedExtras(
  { stores = [], memo, compiler, react = [] }: Options,
  cwd: string,
): NonNullable<Plan["extras"]> {
  const named = stores.filter((name) => IN_VARIANT.test(name));
  if (named.length > 0 && (named.length === stores.length || memo || compiler || react.length > 1))
    throw new UsageError(
      `${named[0]} must stand beside a store that is memoized by hand, with one React, and no --memo or --compiler. --memo alone sets the way for every store.`,
    );
  return [...groupBy(named, (name) => IN_VARIANT.exec(name)?.[1] as Memo)].map(([way, names]) => ({
    variant: { memo: way },
    stores: planStores(
      names.map((name) => name.replace(IN_VARIANT, "")),
      cwd,
    ),
    skips: [],
  }));
}

const BRIEFLY =
  "Only each screen's main update, the stream and the typing were timed. Name a scenario, as in --scenario cart-mui, to time all of its operations.";

/** Checks every name and fills in every default. It installs nothing and builds no store. */
export async function makePlan(request: Options, cwd: string, browser: BrowserOptions = {}): Promise<Plan> {
  const common = settingsOf(request);
  const react = unique(request.react ?? []).map((version) => checkVersion("React", version));
  const extras = namedExtras(request, cwd);
  const [stores, baseline] = withBaseline(
    planStores(
      request.stores?.filter((name) => !IN_VARIANT.test(name)),
      cwd,
    ),
    variantsOf({ ...common, react }),
    request.baseline,
    cwd,
  );
  const [usersFile] = [
    ...scenarioFiles(request.scenarios, cwd),
    ...[...stores, ...extras.flatMap((extra) => extra.stores)].filter(({ group }) => group === "custom"),
  ];
  const folder = usersFile && viteFolder(usersFile.file, cwd);
  const vite = await projectConfig(folder, request.vite);
  const candidates = await planScenarios(request.scenarios, { ...browser, cwd, vite }, request.operations);
  const known = unique(candidates.flatMap(({ operations }) => operations.map(({ id }) => id)));
  const operations = unique((request.operations ?? []).map((name) => matchName("operation", name, known)));
  const chosen = ({ id }: { id: string }): boolean => operations.length === 0 || operations.includes(id);
  // These treat all operations alike. A gate judges the time of each.
  const isEven = operations.length > 0 || common.countsOnly || common.frames || common.against !== undefined;
  const scenarios = candidates
    .filter((scenario) => scenario.operations.some(chosen))
    .map((scenario) => (isEven ? { ...scenario, isBrief: false } : scenario));
  const isBrief = scenarios.some((scenario) => scenario.isBrief);
  const given = unique(request.sizes ?? []).sort((a, b) => a - b);
  const sizes = given.length > 0 || scenarios.some(({ defaultSize }) => defaultSize) ? given : [USUAL_SIZE];
  const parts = scenarios.map((scenario) => selectFrom(scenario, sizes, operations));

  const { shard } = request;
  const all = parts.flatMap(({ comparisons }) => comparisons);
  if (shard && shard.count > all.length) {
    throw new UsageError(
      `${shard.count} shards are too many for ${all.length} comparisons: one would be empty.`,
    );
  }

  const settings: Settings = {
    ...common,
    stores: [
      ...stores.map(({ spec }) => spec),
      ...extras.flatMap(({ variant, stores: some }) =>
        some.map(({ spec }) => `${spec}+memo@${variant.memo}`),
      ),
    ],
    // Names would ask for more than the keywords did.
    scenarios:
      isBrief || parts.some(({ notes }) => notes.length > 0)
        ? (request.scenarios ?? []).map((name) =>
            isFileName(name) ? (scenarioFiles([name], cwd)[0]?.spec ?? name) : name,
          )
        : scenarios.map(({ spec }) => spec),
    operations,
    sizes,
    react,
    baseline,
  };
  const comparisons = all.filter((_, index) => !shard || index % shard.count === shard.index - 1);
  const notes = candidates
    .filter(({ id }) => request.scenarios?.length && !scenarios.some((scenario) => scenario.id === id))
    .map(({ id }) => `The scenario ${id} is left out: it has no operation ${operations.join(" or ")}.`);
  notes.push(...parts.flatMap((part) => part.notes), ...(isBrief ? [BRIEFLY] : []));
  const planned = scenarios.filter(({ id }) => all.some(({ scenario }) => scenario === id));
  return {
    cwd,
    settings,
    stores,
    extras: extras.length > 0 ? extras : extrasFor(settings, stores, planned),
    scenarios: planned,
    comparisons,
    notes,
    viteFolder: folder,
    extraVite: request.vite,
    vite,
  };
}
