// What differs between two runs, in words.

import { unique } from "./keys.ts";
import type { Environment, Results, ScenarioInfo, StoreInfo } from "./schema.ts";

export const describeMachine = ({ cpu, cores, memoryGb, os }: Environment): string =>
  `${cpu}, ${cores} cores, ${memoryGb} GB, ${os}`;

export function change(what: string, before: unknown, after: unknown): string[] {
  return before === after ? [] : [`${what}: ${before ?? "none"} → ${after ?? "none"}`];
}

export function packageChanges(before: StoreInfo["packages"], after: StoreInfo["packages"]): string[] {
  return unique([...Object.keys(before), ...Object.keys(after)]).flatMap((name) =>
    change(name, before[name], after[name]),
  );
}

function inBoth<Item extends { id: string }>(
  before: readonly Item[],
  after: readonly Item[],
): [Item, Item][] {
  return before.flatMap((a) => after.filter(({ id }) => id === a.id).map((b): [Item, Item] => [a, b]));
}

export function versionChanges(a: Results, b: Results): string[] {
  return unique([
    ...inBoth<StoreInfo>(a.stores, b.stores).flatMap(([before, after]) =>
      packageChanges(before.packages, after.packages),
    ),
    ...change("browser", a.environment.browser, b.environment.browser),
    ...change("statebench", a.environment.statebench, b.environment.statebench),
  ]);
}

export function changedScenarios(a: Results, b: Results): string[] {
  return inBoth<ScenarioInfo>(a.scenarios, b.scenarios).flatMap(([before, after]) =>
    before.hash === after.hash ? [] : before.id,
  );
}

export function codeChanges(a: Results, b: Results): string[] {
  return [
    ...(a.harnessHash === b.harnessHash ? [] : ["the code of the harness"]),
    ...changedScenarios(a, b).map((id) => `the code of the scenario ${id}`),
    ...inBoth<StoreInfo>(a.stores, b.stores).flatMap(([before, after]) =>
      before.hash === after.hash ? [] : `the code of the store ${before.id}`,
    ),
  ];
}

export function machineChanges({ environment: a }: Results, { environment: b }: Results): string[] {
  return [...change("machine", describeMachine(a), describeMachine(b)), ...change("Node", a.node, b.node)];
}
