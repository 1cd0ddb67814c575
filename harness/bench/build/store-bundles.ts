import { realpathSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import type { PluginOption } from "vite";
import { BuildError, type Bundle, bundle, quoted } from "../../core/build/bundle.ts";
import { pinPackages } from "../../core/build/plugins.ts";
import { findPackage, inPackage, readManifest } from "../../core/support/paths.ts";
import { countRenders } from "./count-renders.ts";
import { type Compilation, reactCompiler, whyNotCompiled, withoutMemo } from "./memoization.ts";
import { localFiles, proveContents } from "./module-graph.ts";
import { drawWith, ownPlugins } from "./store-plugins.ts";
import type { ScenarioFile, Target } from "./target.ts";

/**
 * timed: minified, with nothing that counts. counted: readable, with the counters.
 * profiled: readable, with nothing that counts. server: for Node, beside hydration.
 * The others serve the command of their name.
 */
export type PageKind =
  "timed" | "counted" | "profiled" | "concurrent" | "hydration" | "server" | "playground";

export interface PageBundle extends Bundle {
  /** The resolved version of each package in the bundle, the harness's own aside. */
  packages: Record<string, string>;
  /** The functions that React Compiler compiled. */
  compiled: string[];
}

const page = (file: string): string => quoted(inPackage("harness/bench/page", file));

const importStore = ({ file, exportName = "default" }: Target): string =>
  `import { ${exportName} as store } from ${quoted(file)};`;

/** A library that has a form for concurrent rendering is checked in that form. */
const importConcurrentStore = ({ file, exportName = "default" }: Target): string =>
  `import * as all from ${quoted(file)}; const own = { ...all }; const store = own.concurrentStore?.() ?? own.${exportName};`;

/** A store with no `load` keeps its state in its provider, and so is made for each request as it is. */
const importServerStore = ({ file, exportName = "default" }: Target): string =>
  `import * as all from ${quoted(file)}; const own = { ...all }; const store = own.serverStore ?? (own.${exportName}?.load ? undefined : own.${exportName});`;

const MAINS: Partial<Record<PageKind, [file: string, importing: typeof importStore]>> = {
  concurrent: ["concurrent.tsx", importConcurrentStore],
  hydration: ["hydration.ts", importServerStore],
  server: ["hydration-server.ts", importServerStore],
  playground: ["playground.ts", importStore],
};

function reactFolder({ resolveFrom }: Target, name: string): string {
  return realpathSync(findPackage(name, resolveFrom.react) as string);
}

export function reactVersion(contender: Target): string {
  return readManifest(reactFolder(contender, "react")).version;
}

async function pluginsFor(contender: Target, compiled: Map<string, Compilation>): Promise<PluginOption[]> {
  if (contender.unavailable) throw new BuildError(contender.unavailable);
  // A library that imports the scheduler must share React's, or its priorities mean nothing.
  const pins = pinPackages({ ...contender.resolveFrom, scheduler: reactFolder(contender, "react-dom") });
  const { compiler, lacksMemo = false } = contender;
  return [
    pins,
    // First, since it knows some components by the `memo` around them.
    compiler && reactCompiler(Number.parseInt(reactVersion(contender), 10), lacksMemo, compiled),
    lacksMemo && withoutMemo(),
    await ownPlugins(contender),
  ];
}

export async function buildPage(
  contender: Target,
  planned: readonly ScenarioFile[],
  kind: PageKind,
): Promise<PageBundle> {
  const scenarios = planned
    .filter(({ id }) => !contender.skips?.includes(id))
    .map(({ id, file }) => ({ id, file: contender.ownCopy?.(file) ?? file }));
  const kit = planned.find(({ id }) => scenarios.some((scenario) => scenario.id === id))?.kit;
  const counts = kind === "counted" || kind === "playground" || kind === "hydration";
  const [main, importing] = MAINS[kind] ?? ["measure.ts", importStore];
  const forNode = kind === "server";
  const inBrowser = (line: string): string => (forNode ? "" : line);
  const compiled = new Map<string, Compilation>();
  const built = await bundle({
    modules: {
      "virtual:entry": [
        inBrowser(`import ${page("clock/clock.ts")};`),
        counts ? `import { takeCounts } from ${page("counters.ts")};` : "const takeCounts = undefined;",
        inBrowser(`import ${page("drawing.ts")}; import "react-dom/client";`),
        `import { store } from "virtual:store";`,
        ...scenarios.map(({ file }, index) => `import scenario${index} from ${quoted(file)};`),
        `import { start } from ${page(main)};`,
        `const scenarios = { ${scenarios.map(({ id }, index) => `${JSON.stringify(id)}: scenario${index}`)} };`,
        "start({ store, scenarios, takeCounts });",
      ].join("\n"),
      "virtual:store": [
        importing(contender),
        `import { installStore } from ${quoted(inPackage("contracts/connect.ts"))};`,
        `${importing === importServerStore ? "if (store) " : ""}installStore(store, ${contender.compiler});`,
        "export { store };",
      ].join("\n"),
    },
    plugins: [
      await pluginsFor(contender, compiled),
      ...(counts ? [countRenders()] : []),
      ...(kit ? [drawWith(kit.file)] : []),
    ],
    vite: contender.vite,
    ...(forNode && { forNode, format: "es" }),
    minify: kind === "timed",
    sourcemap: true,
  });

  for (const { id, file } of contender.compiler ? scenarios : []) {
    const sources = localFiles(built, file);
    const why = whyNotCompiled(
      id,
      sources.map((source) => [path.basename(source), compiled.get(source)]),
    );
    if (why) throw new BuildError(why);
  }
  return {
    ...built,
    packages: proveContents(built, contender),
    compiled: [...compiled.values()].flatMap((file) => file.compiled).sort(),
  };
}

/** The store and its libraries alone, minified. It is the same whichever scenarios a run has. */
export async function buildStoreAlone(contender: Target): Promise<{ code: string; gzipBytes: number }> {
  const { code } = await bundle({
    modules: { "virtual:entry": `${importStore(contender)} export default store;` },
    plugins: await pluginsFor(contender, new Map()),
    vite: contender.vite,
    format: "es",
    minify: true,
    external: /^(react|react-dom|scheduler)(\/|$)/,
  });
  return { code, gzipBytes: gzipSync(code, { level: 9 }).length };
}
