// Vitest's global set-up. The tests start the command some hundreds of times, and a compiled one starts in half the time.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { inPackage } from "../../harness/core/support/paths.ts";

const FOLDER = inPackage(".test-build");
export const COMPILED_CLI = `${FOLDER}/statebench.js`;

export function setup() {
  const flags = ["-p", inPackage("tsconfig.build.json"), "--outDir", FOLDER, "--noCheck"];
  execFileSync(process.execPath, [inPackage("node_modules/typescript/bin/tsc"), ...flags], {
    stdio: "inherit",
  });
  writeFileSync(
    COMPILED_CLI,
    'import { main } from "./harness/cli/main.js"; await main(process.argv.slice(2));',
  );
}
