import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makePlan } from "../../../harness/bench/plan/plan.ts";
import { loadConfig } from "../../../harness/core/options/config-file.ts";
import { commandFor } from "../../../harness/core/options/settings.ts";
import { claimOutFolder } from "../../../harness/core/results/out-folder.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { screenWith, userProject } from "../../support/app.ts";
import { cli, root } from "../../support/harness.ts";
import { SAMPLE, sample } from "../../support/sample.ts";

test("a project's aliases, defines, CSS options and .env files apply, and so do the config's plugins", {
  tags: "slow",
}, async () => {
  const { cwd, statebench } = userProject({
    "package.json": '{ "type": "module" }',
    "vite.config.ts": `export default ({ mode }) => ({
      resolve: { alias: { "@": process.cwd() + "/src" } },
      define: { __ROWS__: mode === "production" ? 200 : 0 },
      css: { modules: { generateScopedName: "x-[local]" } },
    });`,
    ".env": "VITE_ROWS=1",
    ".env.production": "VITE_ROWS=30",
    "src/row.module.css": ".row { color: red }",
    "src/rows.tsx": `import fromPlugin from "rows:count";
      import styles from "./row.module.css";
      const Row = () => <i />;
      const length = __ROWS__ + Number(import.meta.env.VITE_ROWS) + fromPlugin + (styles.row === "x-row" ? 1000 : 0);
      export const Rows = () => Array.from({ length }, (_, key) => <Row key={key} />);`,
    "screen.tsx": screenWith('import { Rows } from "@/rows.tsx";', "<Rows />"),
    "again.ts": 'export { default } from "./screen.tsx";',
    "statebench.config.cjs": `const { defineConfig } = require("statebench");
      const rows = require("node:path").basename(__filename).startsWith("statebench") ? 4 : 0;
      module.exports = defineConfig({
        stores: ["zustand"], scenarios: ["./screen.tsx"], countsOnly: true,
        vite: { plugins: [{ name: "rows", resolveId: (id) => id === "rows:count" ? id : null, load: (id) => id === "rows:count" ? "export default " + rows : null }] },
      });`,
  });
  expect((await statebench("run --out run")).code).toBe(0);
  expect(readResults(path.join(cwd, "run")).cells[0].counts.rendersBy.Row).toBe(1234);
  // Its text does not say that it is a scenario. It does not pass drill on, as it has no connected child.
  expect(await statebench("check again.ts --timeout 30")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("all 5 checks"),
  });
});

test("this checkout's vite.config.ts does not apply to a user's file, inside it or run from it", async () => {
  const { cwd } = userProject({ "package.json": "{}", "store.ts": "export default {};" });
  const rootFor = async (file) => (await makePlan({ stores: [file] }, root)).vite.root;
  expect(await rootFor("./templates/bench/my-store.tsx")).toBe(root);
  expect(await rootFor(path.join(cwd, "store.ts"))).toBe(cwd);
});

test("a module that throws as it loads is named, with its line", async () => {
  const { cwd } = userProject({
    "settings.ts": '// Read once.\nexport const user = JSON.parse(localStorage.getItem("user")).name;',
    "screen.tsx": screenWith('import { user } from "./settings.ts";', "{user}"),
  });
  await expect(makePlan({ scenarios: ["./screen.tsx"] }, cwd)).rejects.toThrow(
    /screen.tsx could not be loaded: .*null.*settings\.ts:2/,
  );
});

test("a config may be UTF-16, and may import a package that holds native code", async () => {
  const vite = JSON.stringify(path.join(root, "node_modules/vite/dist/node/index.js"));
  const source = `\uFEFFimport { normalizePath } from ${vite};\r\nexport default { operations: [normalizePath("é//b")] };`;
  const { cwd } = userProject({ "statebench.config.ts": Buffer.from(source, "utf16le") });
  expect((await loadConfig(undefined, cwd)).operations).toEqual(["é/b"]);
});

test.each(["results.json", "results.csv", "report.md", "report.html", "charts"])(
  "a user's own %s is never replaced",
  (name) => {
    const { cwd, read } = userProject({ [`out/${name}`]: "{}" });
    expect(() => claimOutFolder("out", cwd)).toThrow("statebench did not make");
    expect([readdirSync(path.join(cwd, "out")), read(`out/${name}`)]).toEqual([[name], "{}"]);
  },
);

test("a run is replaced with its old charts, and what else is there stays", { tags: "slow" }, async () => {
  const smaller = sample((results) => {
    results.cells = results.cells.filter(({ size }) => size === 100);
  });
  const { cwd, write, read, statebench } = userProject({
    "small/results.json": JSON.stringify(smaller),
    "out/charts/mine.svg": "<svg/>",
  });
  const oldChart = path.join(cwd, "out/charts/chart.cart.update-quantity.1000.svg");
  expect([(await cli(["report", SAMPLE, "--out", "out"], { cwd })).code, existsSync(oldChart)]).toEqual([
    0,
    true,
  ]);
  expect([(await statebench("report small --out out")).code, existsSync(oldChart)]).toEqual([0, false]);
  expect(read("out/charts/mine.svg")).toBe("<svg/>");

  write({ "small/report.md": "# My notes", "out/counts.json": "[1]" });
  expect([(await statebench("report small")).code, read("small/report.md")]).toEqual([2, "# My notes"]);
  expect([(await statebench("export small --out out")).code, read("out/counts.json")]).toEqual([2, "[1]"]);
});

test("only the screenshots, profiles and charts that a run recorded are removed, however alike the user's look", () => {
  const stored = sample(({ cells }) => {
    cells[0].failure = { message: "The screen then is in failures/app.save.png." };
    cells[1].profile = { react: 1, library: 0, app: 0, gc: 0, file: "profiles/cart.cpuprofile" };
  });
  const profile = '{"url":"http://127.0.0.1:1/0/bundle.js"}';
  const { cwd } = userProject({
    "out/results.json": JSON.stringify(stored),
    "out/failures/app.save.png": "",
    "out/failures/login.page.png": "",
    "out/profiles/cart.cpuprofile": profile,
    "out/profiles/before.cpuprofile": profile,
    "out/charts/copy.svg": readFileSync(path.join(root, "reports/reference/charts/picture.cart.svg")),
  });
  const out = claimOutFolder("out", cwd);
  out.clear("failures", "profiles", "charts");
  expect(() => out.write("failures/login.page.png", "")).toThrow("did not make");
  out.release();
  expect(
    ["failures", "profiles", "charts"].flatMap((name) => readdirSync(path.join(cwd, "out", name))),
  ).toEqual(["login.page.png", "before.cpuprofile", "copy.svg"]);
});

test.each(["", "// Nothing yet", "export const stores = [];"])(
  "a config of %j is told what it lacks",
  async (text) => {
    const { cwd } = userProject({ "statebench.config.ts": text });
    await expect(loadConfig(undefined, cwd)).rejects.toThrow(
      /^statebench.config.ts has no default export[^\n]*$/,
    );
  },
);

test("a cache that cannot be written is named, with the way to move it", async () => {
  const { cwd } = userProject({ home: "a file" });
  const env = { STATEBENCH_CACHE: path.join(cwd, "home/.cache") };
  const { code, stderr } = await cli("run --store zustand@4 --scenario counter --counts-only", { cwd, env });
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/error: Cannot write to the cache.*STATEBENCH_CACHE/),
  ]);
});

test("the command that reproduces a run has its thresholds", async () => {
  const { settings } = await makePlan({ thresholds: { calls: 5, "early-ms": 20 } }, root);
  expect(commandFor(settings).join(" ")).toContain("--threshold calls=5 --threshold early-ms=20");
});

test.skipIf(process.platform === "win32")(
  "a full browser gets a temp folder that is short enough for its socket",
  async () => {
    const { cwd, read } = userProject({
      browser: '#!/bin/sh\nprintf %s "$TMPDIR" > "$(dirname "$0")/given"\nexit 1',
    });
    chmodSync(path.join(cwd, "browser"), 0o755);
    await cli("doctor --browser ./browser", { cwd, env: { TMPDIR: path.join(cwd, "a".repeat(50)) } });
    expect(`${read("given")}/.org.chromium.Chromium.XXXXXX/SingletonSocket`.length).toBeLessThan(104);
  },
);
