// @module-tag slow
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readResults } from "../../../harness/core/results/read.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { fixture, mustRun, root, scratch, start } from "../../support/harness.ts";

const cwd = path.join(scratch(), "mon projet été $y");
const installed = path.join(cwd, "node_modules/statebench");
const npx = (args) => start("npx", ["--no", "--", "statebench", ...args.split(" ")], { cwd }).done;
const snapshot = () =>
  readdirSync(installed, { recursive: true }).map(
    (name) => `${name} ${statSync(path.join(installed, name)).mtimeMs}`,
  );
let before;

beforeAll(async () => {
  mkdirSync(cwd);
  await mustRun("npm", ["pack", "--pack-destination", cwd]);
  const [tarball] = readdirSync(cwd);
  writeFileSync(path.join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  // The project's React is not the one that statebench pins, so there are two on disk.
  await mustRun(
    "npm",
    ["install", `./${tarball}`, "react@18", "react-dom@18", "@types/react@18", "@xstate/store@3"],
    { cwd },
  );
  before = snapshot();
});

test("init writes a config and examples that pass check and run, and overwrites nothing", async () => {
  expect((await npx("init")).code).toBe(0);
  for (const file of ["bench/my-store.tsx", "bench/my-screen.tsx"]) {
    expect(await npx(`check ${file}`)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("passes all"),
    });
  }
  expect((await npx("run --quick --max-time 1 --size 50")).code).toBe(0);
  const [run] = readdirSync(path.join(cwd, "reports"));
  expect(readFileSync(path.join(cwd, "reports", run, "report.html"), "utf8")).toContain(
    "Checklist, 50 tasks",
  );

  const file = path.join(cwd, "bench/my-screen.tsx");
  const edited = `// Mine\n${readFileSync(file, "utf8")}`;
  writeFileSync(file, edited);
  expect((await npx("init")).stderr.match(/Kept/g)).toHaveLength(3);
  expect(readFileSync(file, "utf8")).toBe(edited);
});

test("a store for another library takes one file, and appears with its source and version, on the project's one React", async () => {
  copyFileSync(fixture("stores/xstate-store.tsx"), path.join(cwd, "xstate-store.tsx"));
  expect((await npx("check xstate-store.tsx")).code).toBe(0);
  expect(
    (
      await npx(
        "run --store ./xstate-store.tsx,redux,jotai,context-compiler --scenario cart --size 10 --counts-only --out mine",
      )
    ).code,
  ).toBe(0);
  const [mine, redux] = readResults(path.join(cwd, "mine")).stores;
  expect(mine).toMatchObject({
    id: "xstate-store",
    title: "XState Store",
    sources: [{ file: "xstate-store.tsx", text: expect.stringContaining("createStore") }],
  });
  expect(mine.packages["@xstate/store"]).toMatch(/^3\./);
  expect([mine.packages.react, redux.packages.react]).toEqual([
    expect.stringMatching(/^18\.[\d.]+$/),
    mine.packages.react,
  ]);
});

test("the install brings no library that is fetched on first use, and a built-in store can be derived from", async () => {
  const libraries = storeCatalog.filter(({ onDemand }) => onDemand).flatMap(({ packages }) => packages);
  expect(libraries.filter((name) => existsSync(path.join(cwd, "node_modules", name)))).toEqual([
    "@xstate/store",
  ]);
  copyFileSync(fixture("stores/all-lines.ts"), path.join(cwd, "all-lines.ts"));
  const run = "run --store ./all-lines.ts --scenario cart --operation update-quantity --size 4 --counts-only";
  expect((await npx(`${run} --out derived`)).code).toBe(0);
  expect(readResults(path.join(cwd, "derived")).cells[0].counts.rendersBy).toEqual({ Row: 4, CartBadge: 1 });
});

test("the API runs, reads results, and has types", async () => {
  const source = `import * as api from "statebench";
const config = api.defineConfig({ stores: ["zustand"], scenarios: ["counter"], sizes: [2], countsOnly: true });
const { folder } = await api.run({ ...config, out: "api" });
const [first] = api.figuresOf(api.readResults(folder));
console.log(JSON.stringify({ exports: Object.keys(api), first }));`;
  writeFileSync(path.join(cwd, "script.js"), source);
  expect(JSON.parse(await mustRun(process.execPath, ["script.js"], { cwd }))).toEqual({
    exports: [
      "bindHooks",
      "connect",
      "createState",
      "defineConfig",
      "defineJourney",
      "defineScenario",
      "defineStore",
      "figuresOf",
      "isInvalid",
      "readResults",
      "run",
    ],
    first: {
      scenario: "counter",
      operation: "increment",
      size: 2,
      store: "zustand",
      status: "ok",
      metric: "renders",
      value: 3,
    },
  });

  writeFileSync(
    path.join(cwd, "typed.ts"),
    `${source}\n// @ts-expect-error\napi.defineConfig({ sizes: ["2"] });`,
  );
  const options = "--noEmit --strict --skipLibCheck --jsx react-jsx --module nodenext --target es2023".split(
    " ",
  );
  const files = ["typed.ts", "statebench.config.ts", "bench/my-store.tsx", "bench/my-screen.tsx"];
  expect(
    await start(path.join(root, "node_modules/.bin/tsc"), [...options, ...files], { cwd }).done,
  ).toMatchObject({ code: 0, stdout: "" });
});

test("nothing was written inside the installed package", () => {
  expect(snapshot()).toEqual(before);
});

test("Jotai runs even where the install lost its copy, as Yarn 1 does from git", async () => {
  rmSync(path.join(installed, "dist/vendor"), { recursive: true });
  const run = "run --store jotai --scenario counter --operation increment --size 4 --counts-only --out lost";
  expect((await npx(run)).code).toBe(0);
  const pinned = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8")).devDependencies.jotai;
  expect(readResults(path.join(cwd, "lost")).stores[0].packages.jotai).toBe(pinned);
});
