import { writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "vite";
import { messageOf, UsageError } from "../support/errors.ts";
import { makeTempFolder, removeTempFolder } from "../support/folders.ts";
import { bundle, quoted } from "./bundle.ts";
import { APP, ownerOf, packageOf } from "./owners.ts";

/** A Vite plugin may hold native code, so packages are left for Node to load. */
const packagesStayOutside: Plugin = {
  name: "statebench:outside",
  enforce: "pre",
  async resolveId(id, importer, options) {
    if (isBuiltin(id)) return { id, external: true };
    const found = await this.resolve(id, importer, { ...options, skipSelf: true });
    if (!found || !packageOf(found.id) || !/\.[cm]?js$/.test(found.id)) return found;
    return { id: options.kind === "require-call" ? found.id : pathToFileURL(found.id).href, external: true };
  },
};

/** The bundle runs from another folder, so each file is told where it really is. */
const filesKnowTheirPlace: Plugin = {
  name: "statebench:place",
  enforce: "pre",
  transform(code, file) {
    if (ownerOf(file) !== APP) return null;
    const [folder, url] = [path.dirname(file), pathToFileURL(file).href];
    const places = new Map([
      ["import.meta.url", url],
      ["import.meta.dirname", folder],
      ["import.meta.filename", file],
      ["__dirname", folder],
      ["__filename", file],
    ]);
    const declares = (name: string): boolean => new RegExp(`(const|let|var) ${name}\\b`).test(code);
    const replaced = code.replace(/\bimport\.meta\.\w+|\b__(dir|file)name\b/g, (name) =>
      places.has(name) && !declares(name) ? JSON.stringify(places.get(name)) : name,
    );
    return { code: replaced, map: null };
  },
};

/** The default export of a user's TypeScript, JavaScript or CommonJS file, evaluated in Node. */
export async function loadDefaultExport(file: string, shownAs: string, api: string): Promise<unknown> {
  const folder = makeTempFolder();
  try {
    const { code } = await bundle({
      modules: { "virtual:entry": `export { default } from ${quoted(file)};` },
      plugins: [packagesStayOutside, filesKnowTheirPlace],
      format: "es",
      forNode: true,
      api,
    });
    const built = path.join(folder, "module.mjs");
    writeFileSync(built, code);
    return (await import(/* @vite-ignore */ pathToFileURL(built).href)).default;
  } catch (error) {
    if (/"default" is not exported.*virtual:entry/s.test(messageOf(error)))
      throw new UsageError(`${shownAs} has no default export. It needs one, as in "export default { ... }".`);
    throw new UsageError(`${shownAs} could not be loaded: ${messageOf(error)}`);
  } finally {
    removeTempFolder(folder);
  }
}
