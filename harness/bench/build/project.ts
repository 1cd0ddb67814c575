// The parts of a project's own Vite set-up that change what its code means.
import { existsSync } from "node:fs";
import path from "node:path";
import type { Plugin, PluginOption, UserConfig } from "vite";
import { withoutFrames } from "../../core/build/bundle.ts";
import { messageOf, UsageError } from "../../core/support/errors.ts";
import { findUp, readManifest } from "../../core/support/paths.ts";

const CONFIGS = ["js", "mjs", "ts", "cjs", "mts", "cts"].map((extension) => `vite.config.${extension}`);

const isStatebench = (folder: string): boolean =>
  existsSync(path.join(folder, "package.json")) && readManifest(folder).name === "statebench";

/** A checkout of statebench has a config for its playground and its tests, which is no project's set-up. */
function configIn(folder: string): string | undefined {
  const file = CONFIGS.map((name) => path.join(folder, name)).find(existsSync);
  return file && !isStatebench(folder) ? file : undefined;
}

/** Where `vite build` would be run for a file: at its nearest Vite config, or else its package. */
export function viteFolder(file: string, cwd: string): string {
  const boundary = findUp(path.dirname(file), "package.json");
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    if (configIn(folder)) return folder;
    if (folder === boundary || folder === path.dirname(folder))
      return configIn(cwd) ? cwd : (boundary ?? cwd);
  }
}

const BUILDING = { command: "build", mode: "production", isSsrBuild: false, isPreview: false } as const;

async function readConfig(folder: string): Promise<UserConfig> {
  const file = configIn(folder);
  if (!file) return {};
  const { loadConfigFromFile } = await import("vite");
  // Configs call process.cwd(), and expect the folder that they are in. A worker thread cannot change it.
  const { cwd } = process;
  process.cwd = () => folder;
  try {
    const config = (await loadConfigFromFile(BUILDING, file, folder, "silent"))?.config ?? {};
    return { ...config, oxc: { jsx: { importSource: await jsxSourceOf(config) } } };
  } catch (error) {
    throw new UsageError(`${path.basename(file)} could not be loaded: ${withoutFrames(messageOf(error))}`);
  } finally {
    process.cwd = cwd;
  }
}

/** Every plugin of a config, in one list. */
async function pluginsIn(option: PluginOption): Promise<Plugin[]> {
  const found = await option;
  if (Array.isArray(found)) return (await Promise.all(found.map(pluginsIn))).flat();
  return found ? [found as Plugin] : [];
}

/** As in `react({ jsxImportSource })`, whose plugin passes that on in a config of its own. A tsconfig's needs no help. */
async function jsxSourceOf(config: UserConfig): Promise<string | undefined> {
  const configs = [config];
  for (const { name, config: hook } of await pluginsIn(config.plugins)) {
    const handler = typeof hook === "function" ? hook : hook?.handler;
    if (name?.startsWith("vite:react"))
      configs.push((await handler?.call({ meta: {} } as never, {}, BUILDING)) ?? {});
  }
  return configs
    .flatMap(({ oxc, esbuild }) => [Object(oxc).jsx?.importSource, Object(esbuild).jsxImportSource])
    .findLast(Boolean);
}

/**
 * A project's aliases, defines, CSS options, JSX source and .env files, with `extra` over them. Its plugins are left
 * out, since they would bring their own React transforms and expect a whole app.
 */
export async function projectConfig(folder: string | undefined, extra: UserConfig = {}): Promise<UserConfig> {
  if (folder === undefined) return extra;
  const { mergeConfig } = await import("vite");
  const { root = ".", envDir = ".", ...config } = await readConfig(folder);
  const { resolve, define, css, json, assetsInclude, envPrefix, oxc } = config;
  const own = { root: path.resolve(folder, root), resolve, define, css, json, assetsInclude, envPrefix, oxc };
  return mergeConfig({ ...own, envDir }, extra);
}
