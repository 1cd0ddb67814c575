import type { Command } from "commander";
import { planScenarios } from "../../bench/plan/scenarios.ts";
import { planStores } from "../../bench/plan/stores.ts";
import { tableOf } from "../../report/document.ts";
import { print } from "../console.ts";

async function list(): Promise<void> {
  const cwd = process.cwd();
  const defaults = (await planScenarios(undefined, { cwd })).map(({ id }) => id);
  const stores = planStores(["all"], cwd).map(({ id, byDefault, title, onDemand, packages = [] }) => [
    id,
    byDefault ? "yes" : "",
    title,
    packages.join(" + ") + (onDemand ? " *" : ""),
  ]);
  const scenarios = (await planScenarios(["all"], { cwd })).map(({ id, sizeMeans, operations }) => [
    id,
    defaults.includes(id) ? "yes" : "",
    sizeMeans,
    operations.map((operation) => operation.id).join(", "),
  ]);
  const title =
    "Stores. ID@VERSION sets the first package, and +PACKAGE@VERSION another. * is installed on first use.";
  print([
    ...tableOf("stores", title, ["id", "default", "approach", "packages"], [0, 1, 2, 3], stores),
    ...tableOf(
      "scenarios",
      "Scenarios",
      ["id", "default", "size counts", "operations"],
      [0, 1, 2, 3],
      scenarios,
    ),
  ]);
}

export function addList(program: Command): void {
  program.command("list").description("list the built-in stores, scenarios and operations").action(list);
}
