// Builds the app in ./app as a user would build theirs, for the calibration and the tests.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "vite";
import { babel } from "../harness/bench/build/store-plugins.ts";
import { installPackages } from "../harness/core/build/install.ts";
import { pinPackages, virtualModules } from "../harness/core/build/plugins.ts";
import { inPackage, packageRoot } from "../harness/core/support/paths.ts";

export interface AppBuild {
  /** A file that exports `App`. By default, ./app/app.jsx. */
  file?: string;
  base?: string;
  /** A major version. By default, the pinned React. */
  react?: number;
  sourcemap?: boolean | "hidden";
  isDevelopment?: boolean;
  /** The source of the options of `createRoot`. */
  rootOptions?: string;
  isCompiled?: boolean;
  /** Further packages that it imports, with their versions. */
  packages?: Record<string, string>;
  /** Replaces text in its source. */
  edit?: [from: string, to: string];
}

export async function buildApp(
  folder: string,
  {
    file = inPackage("calibration/app/app.jsx"),
    base = "/",
    react,
    sourcemap = true,
    isDevelopment,
    rootOptions = "{}",
    edit,
    isCompiled,
    packages = {},
  }: AppBuild = {},
): Promise<string> {
  const from = react
    ? await installPackages({ react: String(react), "react-dom": String(react) })
    : packageRoot;
  const names = Object.keys(packages);
  const installed = names.length > 0 ? await installPackages(packages) : packageRoot;
  const mount =
    (react ?? 19) < 18
      ? 'import { render } from "react-dom"; render(createElement(App), document.getElementById("root"));'
      : `import { createRoot } from "react-dom/client"; createRoot(document.getElementById("root"), ${rootOptions}).render(createElement(App));`;
  const entry = `import { createElement } from "react"; import { App } from ${JSON.stringify(file)}; ${mount}`;
  await build({
    root: packageRoot,
    configFile: false,
    base,
    logLevel: "silent",
    define: { "process.env.NODE_ENV": JSON.stringify(isDevelopment ? "development" : "production") },
    oxc: { jsx: { runtime: "automatic", development: false } },
    plugins: [
      virtualModules({ "virtual:main": entry }),
      pinPackages({
        react: from,
        "react-dom": from,
        ...Object.fromEntries(names.map((name) => [name, installed])),
      }),
      {
        name: "edit",
        enforce: "pre",
        transform: (code, id) =>
          edit && id.endsWith("app.jsx") ? { code: code.replace(...edit), map: null } : null,
      },
      isCompiled && {
        name: "compiler",
        enforce: "pre",
        transform: (code, id) => (id === file ? babel(code, id, ["babel-plugin-react-compiler"]) : null),
      },
    ],
    build: {
      outDir: folder,
      emptyOutDir: true,
      sourcemap,
      rolldownOptions: { input: "virtual:main", output: { entryFileNames: "main.js" } },
    },
  });
  writeFileSync(
    path.join(folder, "index.html"),
    `<!doctype html><div id="root"></div><script type="module" src="${base}main.js"></script>`,
  );
  return folder;
}
