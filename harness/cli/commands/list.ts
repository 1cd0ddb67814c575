import type { Command } from "commander";
import { planScenarios } from "../../plan/scenarios.ts";
import { planStores } from "../../plan/stores.ts";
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
  const wordColumns = [0, 1, 2, 3];
  print([
    {
      type: "table",
      id: "stores",
      title:
        "Stores. ID@VERSION sets the first package, and +PACKAGE@VERSION another. * is installed on first use.",
      columns: ["id", "default", "approach", "packages"],
      wordColumns,
      rows: stores,
    },
    {
      type: "table",
      id: "scenarios",
      title: "Scenarios",
      columns: ["id", "default", "size counts", "operations"],
      wordColumns,
      rows: scenarios,
    },
  ]);
}

export function addList(program: Command): void {
  program.command("list").description("list the built-in stores, scenarios and operations").action(list);
}
