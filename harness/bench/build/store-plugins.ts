// Babel over the app's files, and the build plugins that a store names for itself. It is called directly,
// since @rolldown/plugin-babel needs Node 22.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { PluginItem } from "@babel/core";
import type { Plugin, PluginOption } from "vite";
import { BuildError } from "../../core/build/bundle.ts";
import { APP, ownerOf } from "../../core/build/owners.ts";
import { messageOf } from "../../core/support/errors.ts";
import { findPackage, readManifest } from "../../core/support/paths.ts";
import type { Target } from "./target.ts";

export async function babel(
  code: string,
  file: string,
  plugins: PluginItem[],
): Promise<{ code: string; map: string }> {
  const { transformAsync } = await import("@babel/core");
  const result = await transformAsync(code, {
    filename: file,
    babelrc: false,
    configFile: false,
    sourceMaps: true,
    parserOpts: { plugins: file.endsWith(".ts") ? ["typescript"] : ["typescript", "jsx"] },
    plugins,
  });
  return { code: result?.code ?? code, map: JSON.stringify(result?.map) };
}

export function overTheApp(
  name: string,
  transform: (code: string, file: string) => ReturnType<typeof babel> | null,
  alsoOver: readonly string[] = [],
): Plugin {
  return {
    name,
    enforce: "pre",
    transform: {
      filter: { id: /\.[jt]sx?$/ },
      handler: (code, file) =>
        ownerOf(file) === APP || alsoOver.includes(file) ? transform(code, file) : null,
    },
  };
}

/** A transform that did not run would leave a store that is fast because it subscribes to nothing. */
function provenBabel(name: string, plugin: string): Plugin {
  let hasChanged = false;
  return {
    ...overTheApp(name, async (code, file) => {
      const result = await babel(code, file, [plugin]);
      if (!hasChanged && result.code !== (await babel(code, file, [])).code) hasChanged = true;
      return result;
    }),
    renderStart() {
      if (!hasChanged) throw new Error(`The Babel plugin ${name} changed no file`);
    },
  };
}

/** `babel:MODULE` or `vite:MODULE`: its kind, the module, and the folder to find that from. */
function locate({ resolveFrom, file }: Target, spec: string): { kind: string; name: string; from: string } {
  const [kind = "", name = ""] = spec.split(/:(.*)/);
  return { kind, name, from: resolveFrom[name] ?? path.dirname(file) };
}

export async function ownPlugins(target: Target): Promise<PluginOption[]> {
  const plugins: PluginOption[] = [];
  for (const spec of target.plugins ?? []) {
    const { kind, name, from } = locate(target, spec);
    try {
      const module = createRequire(path.join(from, "package.json")).resolve(name);
      if (kind === "babel") plugins.push(provenBabel(name, module));
      else plugins.push((await import(/* @vite-ignore */ pathToFileURL(module).href)).default());
    } catch (error) {
      throw new BuildError(
        `The build plugin ${spec} could not be loaded: ${messageOf(error).split("\n")[0]}`,
      );
    }
  }
  return plugins;
}

/** A store's plugins, each with its version if it is a package. */
export function describePlugins(target: Target): string[] | undefined {
  return target.plugins?.map((spec) => {
    const { name, from } = locate(target, spec);
    const folder = !name.startsWith(".") && findPackage(name, from);
    return folder ? `${spec}@${readManifest(folder).version}` : spec;
  });
}

/** Has the built-in scenarios draw with the kit in `file`. */
export function drawWith(file: string): Plugin {
  return {
    name: "statebench:kit",
    enforce: "pre",
    load: {
      filter: { id: /\/scenarios\/kits\/current\.ts$/ },
      handler: () => `export { default as kit } from ${JSON.stringify(file)};`,
    },
  };
}
