import { readFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { Plugin } from "vite";
import { inPackage, isWithin } from "../support/paths.ts";
import { decode, encodingOf } from "../support/text.ts";

/** Modules that exist only in memory. */
export function virtualModules(modules: Record<string, string>): Plugin {
  return {
    name: "statebench:virtual",
    enforce: "pre",
    resolveId: { filter: { id: /^virtual:/ }, handler: (id) => `\0${id}` },
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the bundler marks virtual ids with NUL
    load: { filter: { id: /^\x00virtual:/ }, handler: (id) => modules[id.slice(1)] },
  };
}

/** The bundler reads only UTF-8, and Windows PowerShell writes UTF-16. */
export const decodeSources: Plugin = {
  name: "statebench:decode",
  load: {
    filter: { id: { include: /\.([cm]?[jt]sx?|json)$/, exclude: /\/node_modules\// } },
    async handler(file) {
      const bytes = await readFile(file).catch(() => undefined);
      return bytes && encodingOf(bytes) !== "utf-8" ? decode(bytes) : null;
    },
  },
};

/** Resolves each named package as if it were imported from the given folder, whoever imports it. */
export function pinPackages(from: Record<string, string>): Plugin {
  const names = Object.keys(from);
  const escaped = names.map((name) => name.replaceAll(".", "\\."));
  return {
    name: "statebench:pin",
    enforce: "pre",
    resolveId: {
      filter: { id: new RegExp(`^(${escaped.join("|")})(/|$)`) },
      handler(id, _importer, options) {
        const name = names.find((candidate) => id === candidate || id.startsWith(`${candidate}/`)) as string;
        return this.resolve(id, path.join(from[name] as string, "package.json"), {
          ...options,
          skipSelf: true,
        });
      },
    },
  };
}

/** Vite would put an empty object in place of a module of Node's, and the page would throw as it opens. */
export function refuseNodeModules(isOurs: (importer: string) => boolean = () => true): Plugin {
  return {
    name: "statebench:no-node",
    enforce: "pre",
    applyToEnvironment: ({ config }) => config.consumer === "client",
    resolveId(id, importer = "") {
      if (isBuiltin(id) && isOurs(importer))
        this.error(`${importer} imports ${id}, which a browser does not have`);
    },
  };
}

/** A project's `jsxImportSource` is for its own files, and must not reach the harness or the built-in code. */
export const ownJsx: Plugin = {
  name: "statebench:jsx",
  enforce: "pre",
  transform: {
    filter: { id: /\.tsx$/ },
    handler: (code, file) =>
      ["harness", "scenarios", "stores"].some((folder) => isWithin(inPackage(folder), file))
        ? { code: `/** @jsxImportSource react */ ${code}`, map: null }
        : null,
  },
};
