import { symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { projectConfig } from "../../../../harness/bench/build/project.ts";
import { bundle, quoted } from "../../../../harness/core/build/bundle.ts";
import { userProject } from "../../../support/app.ts";
import { root } from "../../../support/harness.ts";

const importing = (...files) => ({
  "virtual:entry": files.map((file) => `export * from ${quoted(file)};`).join(""),
});

test.each(["node:fs", "path", "commander"])("a page that imports %s does not build", async (name) => {
  await expect(bundle({ modules: importing(name), format: "es" })).rejects.toThrow(
    "which a browser does not have",
  );
});

const EMOTION = '"@emotion/react"';
/** What @vitejs/plugin-react makes of its option `jsxImportSource`. */
const PLUGIN = `[{ name: "vite:react-babel", config: () => ({ oxc: { jsx: { importSource: ${EMOTION} } } }) }]`;

test.each([
  ["tsconfig.json", `{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": ${EMOTION} } }`],
  ["vite.config.js", `export default { oxc: { jsx: { importSource: ${EMOTION} } } };`],
  ["vite.config.js", `export default { esbuild: { jsxImportSource: ${EMOTION} } };`],
  ["vite.config.js", `export default { plugins: [${PLUGIN}] };`],
])("a project's own files, and no others, take their JSX from where %s says: %s", async (name, content) => {
  const { cwd } = userProject({
    [name]: content,
    "box.tsx": 'export const box = <p css={{ color: "red" }} />;',
  });
  symlinkSync(path.join(root, "node_modules"), path.join(cwd, "node_modules"), "junction");
  const files = [path.join(cwd, "box.tsx"), path.join(root, "stores/context-naive.tsx")];
  const { imports } = await bundle({
    modules: importing(...files),
    format: "es",
    vite: await projectConfig(cwd),
  });
  const usesEmotion = (file) => imports.get(file).some((id) => id.includes("@emotion"));
  expect(files.map(usesEmotion)).toEqual([true, false]);
});
