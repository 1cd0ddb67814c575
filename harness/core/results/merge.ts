import { memoOf } from "../memo.ts";
import { UsageError } from "../support/errors.ts";
import { change, changedScenarios, codeChanges, versionChanges } from "./differences.ts";
import { comparisonName, ifAny, unique } from "./keys.ts";
import { canonical } from "./run-id.ts";
import type { Results, Settings } from "./schema.ts";
import { resultsSchema } from "./schema.ts";

export interface Part {
  /** Where it was read from, for messages. */
  name: string;
  results: Results;
}

/** What must agree for cells to stand in one report. Shards must agree on every setting. */
const SHARED_SETTINGS: (keyof Settings)[] = ["baseline", "compiler", "cpuThrottle", "against"];

function mismatches(a: Results, b: Results): string[] {
  const areShards = a.settings?.shard && b.settings?.shard;
  const keys = areShards
    ? (unique([...Object.keys(a.settings ?? {}), ...Object.keys(b.settings ?? {})]) as (keyof Settings)[])
    : SHARED_SETTINGS;
  const setting = ({ settings }: Results, key: keyof Settings): string =>
    canonical(key === "shard" ? settings?.shard?.count : settings?.[key]);
  const editedStores = a.stores.filter((store) =>
    b.stores.some(({ id, sources }) => id === store.id && canonical(sources) !== canonical(store.sources)),
  );
  return [
    ...keys.flatMap((key) =>
      change(key === "shard" ? "number of shards" : key, setting(a, key), setting(b, key)),
    ),
    ...change("memo", memoOf(a.settings), memoOf(b.settings)),
    ...change("method", canonical(a.method), canonical(b.method)),
    ...change("base commit", a.against?.commit, b.against?.commit),
    ...versionChanges(a, b),
    ...(areShards
      ? [...change("commit", a.git?.commit, b.git?.commit), ...codeChanges(a, b)]
      : [...changedScenarios(a, b), ...editedStores.map(({ id }) => id)].map((id) => `the code of ${id}`)),
  ];
}

function checkShards(parts: readonly Part[]): void {
  const shards = parts.flatMap(({ name, results }) =>
    results.settings?.shard ? { name, ...results.settings.shard } : [],
  );
  const count = shards[0]?.count ?? 0;
  const problems = Array.from({ length: count }, (_, index) => {
    const names = shards.filter((shard) => shard.index === index + 1).map(({ name }) => name);
    const which = `shard ${index + 1}/${count}`;
    return names.length === 0
      ? `${which} is missing`
      : names.length > 1
        ? `${which} is given more than once (${names.join(", ")})`
        : [];
  }).flat();
  if (problems.length > 0) throw new UsageError(`Cannot merge: ${problems.join("; ")}.`);
}

/** Times from separate runs are not paired, so each comparison, claim and check comes from one part. */
function checkOverlap(parts: readonly Part[]): void {
  const owners = new Map<string, string>();
  for (const { name, results } of parts) {
    const { comparisons, claims = [], concurrent = [], hydration = [] } = results;
    const held = [
      ...comparisons.map(comparisonName),
      ...claims.map(({ number }) => `claim ${number}`),
      ...unique(concurrent.map(({ store }) => `the concurrent checks of ${store}`)),
      ...hydration.map(({ store }) => `the hydration of ${store}`),
    ];
    for (const item of held) {
      if (owners.has(item))
        throw new UsageError(
          `Cannot merge: both ${owners.get(item)} and ${name} hold ${item}. To set two runs side by side, use statebench compare.`,
        );
      owners.set(item, name);
    }
  }
}

const firstOfEach = <Item extends { id: string }>(items: Item[]): Item[] =>
  items.filter((item, index) => items.findIndex(({ id }) => id === item.id) === index);

/** Puts shards, runs of other sizes or scenarios, and findings together, whatever their order. */
export function merge(given: readonly Part[]): Results {
  const place = ({ results: { settings } }: Part): number =>
    settings ? (settings.shard?.index ?? 0) : Number.MAX_SAFE_INTEGER;
  const parts = given.toSorted(
    (a, b) => place(a) - place(b) || a.results.startedAt.localeCompare(b.results.startedAt),
  );
  const measured = parts.filter(({ results }) => results.settings);
  for (const [index, a] of measured.entries()) {
    for (const b of measured.slice(index + 1)) {
      const found = mismatches(a.results, b.results);
      if (found.length > 0)
        throw new UsageError(
          `Cannot merge: ${b.name} does not match ${a.name}. It differs in ${found.join("; ")}.`,
        );
    }
  }
  if (unique(parts.map(({ results }) => results.kind)).length > 1)
    throw new UsageError("Cannot merge a journey with a run of another kind.");
  checkShards(parts);
  checkOverlap(parts);

  const all = parts.map(({ results }) => results);
  const [first] = all as [Results];
  const joined = <Item>(pick: (results: Results) => readonly Item[] | undefined): Item[] =>
    all.flatMap((results) => pick(results) ?? []);
  const scenarios = firstOfEach(joined<Results["scenarios"][number]>((results) => results.scenarios));
  const order = scenarios.flatMap(({ id, operations }) =>
    operations.map((operation) => `${id}/${operation.id}`),
  );
  const comparisons = joined<Results["comparisons"][number]>((results) => results.comparisons).sort(
    (a, b) =>
      scenarios.findIndex(({ id }) => id === a.scenario) -
        scenarios.findIndex(({ id }) => id === b.scenario) ||
      (a.size ?? 0) - (b.size ?? 0) ||
      order.indexOf(`${a.scenario}/${a.operation}`) - order.indexOf(`${b.scenario}/${b.operation}`),
  );
  const machine = ({ environment }: Pick<Results, "environment">): string =>
    canonical({ ...environment, timerStepUs: undefined });
  const environments = joined((results) => [results.environment, ...(results.otherEnvironments ?? [])]);
  const others = new Map(environments.map((environment) => [machine({ environment }), environment]));
  others.delete(machine(first));
  const inAnyBase = (key: "editedScenarios" | "newScenarios" | "newStores"): string[] | undefined =>
    ifAny(unique(joined(({ against }) => against?.[key])));

  // Every key is required here, so that a new one cannot be added to the results without a rule for merging it.
  const merged: { [Key in keyof Required<Results>]: unknown } = {
    format: first.format,
    version: first.version,
    kind: first.kind,
    storedId: undefined,
    environment: first.environment,
    git: first.git,
    harnessHash: first.harnessHash,
    method: first.method,
    methodNotes: ifAny(unique(joined((results) => results.methodNotes))),
    against: first.against && {
      commit: first.against.commit,
      editedScenarios: inAnyBase("editedScenarios"),
      newScenarios: inAnyBase("newScenarios"),
      newStores: inAnyBase("newStores"),
      failure: all.find(({ against }) => against?.failure)?.against?.failure,
    },
    counted: ifAny(unique(joined((results) => results.counted))),
    fixes: all.some(({ fixes }) => fixes) ? joined((results) => results.fixes) : undefined,
    whatIf: all.some(({ whatIf }) => whatIf) ? joined((results) => results.whatIf) : undefined,
    startedAt: all.map(({ startedAt }) => startedAt).sort()[0] as string,
    seconds: all.reduce((sum, { seconds }) => sum + seconds, 0),
    timingSeconds: all.reduce((sum, { timingSeconds }) => sum + timingSeconds, 0),
    partial: all.some(({ partial }) => partial),
    commands: joined((results) => results.commands),
    settings: first.settings && {
      ...first.settings,
      shard: undefined,
      stores: unique(joined(({ settings }) => settings?.stores)),
      scenarios: unique(joined(({ settings }) => settings?.scenarios)),
      // An empty list selects every operation.
      operations: all.some(({ settings }) => settings?.operations?.length === 0)
        ? []
        : unique(joined(({ settings }) => settings?.operations)),
      sizes: unique(joined(({ settings }) => settings?.sizes)).sort((a, b) => a - b),
    },
    otherEnvironments: others.size > 0 ? [...others.values()] : undefined,
    stores: firstOfEach(joined<Results["stores"][number]>((results) => results.stores)),
    scenarios,
    comparisons,
    cells: joined<Results["cells"][number]>((results) => results.cells),
    incidents: joined((results) => results.incidents),
    concurrent: ifAny(joined((results) => results.concurrent)),
    hydration: ifAny(joined((results) => results.hydration)),
    claims: ifAny(joined((results) => results.claims).sort((a, b) => a.number - b.number)),
  };
  // The schema keeps the keys of this kind of run.
  return resultsSchema.parse(merged);
}
