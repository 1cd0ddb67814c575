#!/usr/bin/env node
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [major, minor] = process.versions.node.split(".").map(Number);
// Vite's range, which leaves out Node 21 and 22.0 to 22.11.
if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  console.error(
    `error: statebench needs Node 20.19, or 22.12 or later, and this is ${process.versions.node}.`,
  );
  process.exit(2);
}

// A checkout runs its sources, so that it can never run a stale build. The package has no tsconfig.
const tsconfig = fileURLToPath(new URL("../tsconfig.json", import.meta.url));
const isCheckout = existsSync(tsconfig);
if (isCheckout) (await import("tsx/esm/api")).register({ tsconfig });
const { main } = await import(isCheckout ? "../harness/cli/main.ts" : "../dist/harness/cli/main.js");
await main(process.argv.slice(2));
