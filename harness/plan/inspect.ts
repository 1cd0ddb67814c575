// What a user's file exports. It is loaded in the browser, where it will run, since it may touch the DOM.
import { type BrowserOptions, launchBrowser } from "../browser/launch.ts";
import { serveBundles } from "../browser/server.ts";
import { StoreFailure, Tab } from "../browser/tab.ts";
import { BuildError, type BundleOptions, bundle, quoted } from "../build/bundle.ts";
import { pinPackages } from "../build/plugins.ts";
import { describeFailure } from "../results/failures.ts";
import { UsageError } from "../support/errors.ts";
import { inPackage } from "../support/paths.ts";
import { projectReact } from "./contenders.ts";
import type { UserFile } from "./user-files.ts";

const TIMEOUT_SECONDS = 30;

export interface Inspection extends BrowserOptions, Pick<BundleOptions, "vite"> {
  cwd: string;
}

/** A file that does not build, or throws as it loads. */
export class LoadError extends UsageError {}

/** In an outline, this stands for a function. */
export const isFunction = (value: unknown): boolean => (value as { isFunction?: true })?.isFunction === true;

/** The default export of each file, as plain data. */
export async function outlines(
  files: readonly UserFile[],
  { cwd, vite, ...options }: Inspection,
): Promise<unknown[]> {
  if (files.length === 0) return [];
  const react = projectReact(cwd);
  const { browser, close } = await launchBrowser(options);
  const server = await serveBundles();
  const found: unknown[] = [];
  try {
    for (const { file, spec } of files) {
      const start = `import { start } from ${quoted(inPackage("harness/page/inspect.ts"))};`;
      const built = await bundle({
        modules: { "virtual:entry": `${start} import exported from ${quoted(file)}; start(exported);` },
        plugins: [pinPackages({ react, "react-dom": react })],
        sourcemap: true,
        vite,
      });
      const page = { store: spec, bundle: built, url: server.urlOf(built), timeoutSeconds: TIMEOUT_SECONDS };
      found.push(await (await Tab.open(browser, page)).call("outline"));
    }
    return found;
  } catch (error) {
    if (!(error instanceof BuildError || error instanceof StoreFailure)) throw error;
    const cause = error instanceof StoreFailure ? describeFailure(error.failure) : error.message;
    throw new LoadError(`${files[found.length]?.spec} could not be loaded: ${cause}`);
  } finally {
    server.close();
    await close();
  }
}
