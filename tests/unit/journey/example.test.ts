import { expect, test } from "vitest";
import { exampleJourney } from "../../../harness/journey/plan/example.ts";
import { planJourney } from "../../../harness/journey/plan/plan.ts";
import { userProject } from "../../support/app.ts";

const using = (name) => ({ "package.json": JSON.stringify({ devDependencies: { [name]: "1" } }) });

test.each([
  [using("vite"), { dir: /\/dist$/ }, "sourcemap: true"],
  [
    { ...using("vite"), "vite.config.ts": 'export default { build: { outDir: "www" } }' },
    { dir: /\/www$/ },
    "sourcemap: true",
  ],
  [using("react-scripts"), { dir: /\/build$/ }, "GENERATE_SOURCEMAP"],
  [using("next"), { url: /127\.0\.0\.1:3100/, serve: /next start .*3100/ }, "productionBrowserSourceMaps"],
  [{}, { dir: /\/dist$/ }, "check `apps`"],
])("the first journey of %j finds its app", async (files, app, words) => {
  const { cwd, write } = userProject(files);
  const { text, advice } = exampleJourney(cwd);
  write({ "bench/my.journey.ts": text });
  const [planned] = (await planJourney({ journey: "bench/my.journey.ts" }, cwd)).apps;
  for (const [key, pattern] of Object.entries(app)) expect(planned[key]).toMatch(pattern);
  expect(advice).toContain(words);
});
