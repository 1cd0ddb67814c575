// The playground of `npm run dev`. Measured bundles are configured in harness/build/bundle.ts.
import { defineConfig } from "vite";
import { inPackage } from "../support/paths.ts";
import { playgroundSides } from "./plugin.ts";

export default defineConfig({
  root: inPackage("harness/playground"),
  plugins: [playgroundSides()],
  server: { host: "127.0.0.1" },
});
