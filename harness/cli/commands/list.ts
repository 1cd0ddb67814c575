import type { Command } from "commander";
import { planScenarios } from "../../plan/scenarios.ts";
import { planStores } from "../../plan/stores.ts";
import { print } from "../console.ts";

async function list(): Promise<void> {
  const cwd = process.cwd();
  const defaults = (await planScenarios(undefined, { cwd })).map(({ id }) => id);
  const stores = planStores(["all"], cwd).map(({ id, byDefault, group, title, onDemand }) => [
    id,
    byDefault ? "yes" : "",
    group,
    onDemand ? `${title} (installed on first use)` : title,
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
      title: "Stores",
      columns: ["id", "default", "group", "approach"],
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
