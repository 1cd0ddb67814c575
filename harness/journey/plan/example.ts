// The first journey of a project, for the way that the project is built.
import { existsSync } from "node:fs";
import path from "node:path";
import type { JourneyApp } from "../../../contracts/journey-contract.ts";
import { inPackage, type Manifest, readManifest, readSource } from "../../core/support/paths.ts";

const BUILD = "npm run build";
const NEXT_PORT = 3100;

interface Setup {
  app: JourneyApp;
  advice: string;
}

function setupOf(project: string): Setup {
  const { dependencies, devDependencies } = existsSync(path.join(project, "package.json"))
    ? readManifest(project)
    : ({} as Manifest);
  const has = (name: string): boolean => name in { ...dependencies, ...devDependencies };
  const names = "For components to keep their names,";
  if (has("next")) {
    const serve = `npx --no -- next start --hostname 127.0.0.1 --port ${NEXT_PORT}`;
    return {
      app: { url: `http://127.0.0.1:${NEXT_PORT}`, build: BUILD, serve },
      advice: `${names} set productionBrowserSourceMaps: true in your Next config.`,
    };
  }
  if (has("react-scripts"))
    return { app: { dir: "../build", build: BUILD }, advice: `${names} leave GENERATE_SOURCEMAP on.` };
  const config = ["ts", "js", "mts", "mjs"]
    .map((type) => path.join(project, `vite.config.${type}`))
    .find(existsSync);
  const outDir = (config && /\boutDir:\s*["']([^"']+)["']/.exec(readSource(config))?.[1]) || "dist";
  return {
    app: { dir: path.posix.join("..", outDir), build: BUILD },
    advice:
      config || has("vite")
        ? `${names} set build: { sourcemap: true } in your Vite config.`
        : `This project is not Vite, Next or Create React App, so check \`apps\` in that file. ${names} build with source maps.`,
  };
}

/** For a file in the project's bench/ folder. */
export function exampleJourney(project: string): { text: string; advice: string } {
  const { app, advice } = setupOf(project);
  const keys = Object.entries(app).map(([key, value]) => `      ${key}: ${JSON.stringify(value)},\n`);
  const template = readSource(inPackage("templates/bench/my.journey.ts"));
  return {
    text: template.replace(/apps: .*/, () => `apps: {\n    app: {\n${keys.join("")}    },\n  },`),
    advice,
  };
}
