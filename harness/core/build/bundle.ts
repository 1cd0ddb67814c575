import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { InlineConfig, Plugin, PluginOption, Rolldown, UserConfig } from "vite";
import { messageOf } from "../support/errors.ts";
import { inPackage, packageRoot, slashed } from "../support/paths.ts";
import { HARNESS, ownerOf } from "./owners.ts";
import { decodeSources, ownJsx, refuseNodeModules, virtualModules } from "./plugins.ts";

export interface Bundle {
  code: string;
  css: string;
  /** A source map as JSON, with absolute paths. */
  map?: string;
  /** The modules whose code is in the bundle. */
  modules: string[];
  /** What each module imports. */
  imports: Map<string, readonly string[]>;
}

export interface BundleOptions {
  /** The source of `virtual:entry`, and of any other virtual module. */
  modules: { "virtual:entry": string } & Record<string, string>;
  plugins?: PluginOption[];
  format?: "iife" | "es";
  minify?: boolean;
  sourcemap?: boolean;
  external?: RegExp;
  /** What `import "statebench"` gives. */
  api?: string;
  /** The project's own set-up. Ours goes over it. */
  vite?: UserConfig;
  forNode?: boolean;
}

export class BuildError extends Error {}

export const withoutFrames = (message: string): string =>
  stripVTControlCharacters(message)
    .replace(/\n\s+at .*/g, "")
    .trim();

/** Vite's own advice is about an option that a user of statebench cannot set. */
const explain = (message: string): string =>
  withoutFrames(message).replace(
    /This is most likely unintended.*?Options\.external`/gs,
    "Install it. If a Vite plugin provides it, add that plugin under `vite` in statebench.config.ts.",
  );

/** In an alias's replacement, a dollar sign would name a group of the pattern. */
const literal = (file: string): string => file.split("$").join("$$");

/** A production build in memory. Nothing is cached, so nothing can be stale. */
export async function bundle(options: BundleOptions): Promise<Bundle> {
  const { build, mergeConfig } = await import("vite");
  const imports = new Map<string, readonly string[]>();
  const recordGraph: Plugin = {
    name: "statebench:graph",
    buildEnd() {
      for (const id of this.getModuleIds()) {
        const info = this.getModuleInfo(id);
        imports.set(id, [...(info?.importedIds ?? []), ...(info?.dynamicallyImportedIds ?? [])]);
      }
    },
  };

  const { build: _, ...project } = options.vite ?? {};
  const ours: InlineConfig = {
    configFile: false,
    publicDir: false,
    logLevel: "silent",
    mode: "production",
    // Spelled out, because Vite would otherwise follow the NODE_ENV of whoever called the harness.
    define: {
      "process.env.NODE_ENV": '"production"',
      "import.meta.env.DEV": "false",
      "import.meta.env.PROD": "true",
    },
    oxc: { jsx: { runtime: "automatic", development: false } },
    resolve: {
      conditions: project.resolve?.conditions ? undefined : ["module", "browser", "production"],
      alias: [
        { find: /^statebench$/, replacement: literal(options.api ?? inPackage("contracts/api.ts")) },
        { find: /^statebench\/stores\//, replacement: literal(`${inPackage("stores")}/`) },
      ],
    },
    ssr: { noExternal: true },
    build: {
      ssr: options.forNode,
      write: false,
      target: "es2022",
      minify: options.minify ?? false,
      sourcemap: options.sourcemap ? "hidden" : false,
      cssCodeSplit: false,
      assetsInlineLimit: () => true,
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: "virtual:entry",
        external: options.external,
        preserveEntrySignatures: "strict",
        output: {
          format: options.format ?? "iife",
          codeSplitting: false,
          sourcemapExcludeSources: true,
          sourcemapPathTransform: (source, map) => slashed(path.resolve(path.dirname(map), source)),
        },
      },
    },
  };
  const config = mergeConfig({ root: packageRoot, envDir: false, ...project }, ours);
  config.plugins = [
    virtualModules(options.modules),
    decodeSources,
    // A user's libraries may have a branch for Node that a browser never takes.
    refuseNodeModules((importer) => !options.vite || ownerOf(importer) === HARNESS),
    ownJsx,
    options.plugins,
    project.plugins,
    recordGraph,
  ];

  let output: Rolldown.RolldownOutput["output"];
  try {
    ({ output } = (await build(config)) as Rolldown.RolldownOutput);
  } catch (error) {
    throw new BuildError(explain(messageOf(error)));
  }

  const [chunk] = output;
  return {
    code: chunk.code,
    css: output
      .map((file) => (file.type === "asset" && file.fileName.endsWith(".css") ? file.source : ""))
      .join(""),
    map: chunk.map?.toString(),
    modules: Object.entries(chunk.modules).flatMap(([id, module]) => (module.renderedLength > 0 ? id : [])),
    imports,
  };
}

/** The source of an import of a file. */
export const quoted = (file: string): string => JSON.stringify(slashed(file));
