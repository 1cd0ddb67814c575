// What a user's file exports. It is loaded in the browser, where it will run, since it may touch the DOM.

import type { BrowserOptions } from "../../core/browser/launch.ts";
import { BuildError, type BundleOptions, bundle, quoted } from "../../core/build/bundle.ts";
import { pinPackages } from "../../core/build/plugins.ts";
import type { UserFile } from "../../core/options/user-files.ts";
import { describeFailure } from "../../core/results/failures.ts";
import { Driver } from "../../core/run/driver.ts";
import { UsageError } from "../../core/support/errors.ts";
import { inPackage } from "../../core/support/paths.ts";
import { StoreFailure, Tab } from "../measure/tab.ts";
import { projectReact } from "./contenders.ts";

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
  return Driver.use(options, async ({ browser, server }) => {
    const found: unknown[] = [];
    for (const { file, spec } of files) {
      const start = `import { start } from ${quoted(inPackage("harness/bench/page/inspect.ts"))};`;
      try {
        const built = await bundle({
          modules: { "virtual:entry": `${start} import exported from ${quoted(file)}; start(exported);` },
          plugins: [pinPackages({ react, "react-dom": react })],
          sourcemap: true,
          vite,
        });
        const page = {
          store: spec,
          bundle: built,
          url: server.urlOf(built),
          timeoutSeconds: TIMEOUT_SECONDS,
        };
        found.push(await (await Tab.open(browser, page)).call("outline"));
      } catch (error) {
        if (!(error instanceof BuildError || error instanceof StoreFailure)) throw error;
        const cause = error instanceof StoreFailure ? describeFailure(error.failure) : error.message;
        throw new LoadError(`${spec} could not be loaded: ${cause}`);
      }
    }
    return found;
  });
}
