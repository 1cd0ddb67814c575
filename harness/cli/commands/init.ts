import { constants, copyFileSync, existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { CONFIG_FILES } from "../../plan/config-file.ts";
import { hasCode, messageOf, UsageError } from "../../support/errors.ts";
import { inPackage } from "../../support/paths.ts";
import { tell } from "../console.ts";

function copyNew(name: string): void {
  try {
    mkdirSync(path.dirname(name), { recursive: true });
    copyFileSync(inPackage("templates", name), name, constants.COPYFILE_EXCL);
    tell(`Wrote ${name}`);
  } catch (error) {
    if (!hasCode(error, "EEXIST") || !existsSync(name))
      throw new UsageError(`Cannot write ${name}: ${messageOf(error)}`);
    tell(`Kept your ${name}`);
  }
}

function init({ journey }: { journey?: boolean }): void {
  if (journey) {
    copyNew("bench/my.journey.ts");
    tell("\nNext: npx statebench run --journey bench/my.journey.ts");
    return;
  }
  // A new config must not hide one that has another extension.
  const config = CONFIG_FILES.find((name) => existsSync(name));
  if (config) tell(`Kept your ${config}`);
  else copyNew("statebench.config.ts");
  copyNew("bench/my-store.tsx");
  copyNew("bench/my-screen.tsx");
  tell("\nNext: npx statebench check bench/my-store.tsx, then npx statebench run --quick");
}

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a config, an example store and an example scenario")
    .option("--journey", "write an example journey through your own app instead")
    .action(init);
}
