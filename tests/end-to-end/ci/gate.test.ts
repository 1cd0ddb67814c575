// --against in a user's project.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { installPackages } from "../../../harness/core/build/install.ts";
import { screenWith, userProject } from "../../support/app.ts";
import { mustRun, root } from "../../support/harness.ts";

const AGAINST = "--size 1 --counts-only --against HEAD";
const rowsFrom = (module) =>
  screenWith(
    `import { length } from "${module}"; const Row = () => <i />;`,
    "{Array.from({ length }, (_, key) => <Row key={key} />)}",
  );

describe("an app whose scenario and store share a file", () => {
  const planted = JSON.stringify(path.join(root, "calibration/planted-store.tsx"));
  const FILES = {
    "vite.config.js": 'export default { resolve: { alias: { "@": "/src" } } };',
    ".gitignore": "reports\n.env.local\ngenerated.ts",
    ".env.local": "VITE_EXTRA=2",
    "src/list.tsx": `import { memo } from "react"; const Item = () => <li />;
      export const List = memo(() => [1, 2, 3].map((key) => <Item key={key} />));`,
    "src/use-total.ts": `import { useMemo } from "react"; const id = (n) => n;
      export const useTotal = () => useMemo(() => Array.from({ length: 500 }, id).length, []);`,
    "src/shared.ts":
      "const id = (n) => n; export const prepare = () => Array.from({ length: 1 }, id).length;",
    "src/data.json": '{ "length": 1 }',
    "store.ts": `import { plantedStore } from ${planted}; import { prepare } from "@/shared.ts";
      export default plantedStore({ onAction(apply) { prepare(); apply(); } });`,
    "screen.tsx": screenWith(
      `import { List } from "@/list.tsx"; import { useTotal } from "@/use-total.ts";
       import { prepare } from "@/shared.ts"; import data from "@/data.json"; const Row = () => <i />;`,
      "<List />{useTotal()}{prepare()}{Array.from({ length: data.length + Number(import.meta.env.VITE_EXTRA ?? 0) }, (_, key) => <Row key={key} />)}",
    ),
  };
  const app = userProject(FILES);
  const committed = app.commit();

  async function check(changes, more = "") {
    await committed;
    app.write(changes);
    const run = await app.statebench(`run --store ./store.ts --scenario ./screen.tsx ${AGAINST}${more}`);
    app.write(FILES);
    return run;
  }

  test("a comment in every file passes", async () => {
    const sources = Object.entries(FILES).filter(([name]) => /\.tsx?$/.test(name));
    const run = await check(
      Object.fromEntries(sources.map(([name, text]) => [name, `// A remark.\n${text}`])),
    );
    expect(run).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/no regression in 1 cell[\s\S]*No count changed/),
    });
  });

  async function failsTheGate(name, from, to, cause) {
    const run = await check({ [name]: FILES[name].replace(from, to) });
    expect(run).toMatchObject({ code: 1, stdout: expect.stringMatching(cause) });
  }

  test("a slower component exits with 1", () => failsTheGate("src/list.tsx", "= memo(", "= (", /Item \+3/));

  test.each([
    ["hook", "src/use-total.ts", ", [])", ")", /calls .*app \+/],
    ["store", "store.ts", "prepare();", "for (let i = 0; i < 99; i++) prepare();", /calls .*app \+/],
    ["shared helper", "src/shared.ts", "length: 1", "length: 99", /calls .*app \+/],
    ["data file", "src/data.json", "1", "5", /Row \+4/],
  ])("a slower %s exits with 1", { tags: "slow" }, (_, ...change) => failsTheGate(...change));

  test("a new scenario exits with 2, unless --allow-missing is given, and is listed either way", {
    tags: "slow",
  }, async () => {
    const added = { "added.ts": 'export { default } from "./screen.tsx";' };
    const listed = expect.stringMatching(/Skipped added\/add\/1\/store. The scenario added does not exist/);
    expect(await check(added, " --scenario ./added.ts --out reports/new")).toMatchObject({
      code: 2,
      stdout: listed,
    });
    expect(await app.statebench("compare reports/new --allow-missing")).toMatchObject({
      code: 0,
      stdout: listed,
    });
  });
});

test("a base that does not build exits with 2 and says why, unless --allow-missing is given", {
  tags: "slow",
}, async () => {
  const app = userProject({
    ".gitignore": "generated.ts",
    "generated.ts": "export const length = 1;",
    "screen.tsx": rowsFrom("./generated.ts"),
  });
  await app.commit();
  const run = `run --store zustand --scenario ./screen.tsx ${AGAINST}`;
  const cause = expect.stringMatching(/base did not build[\s\S]*generated\.ts/);
  expect(await app.statebench(run)).toMatchObject({ code: 2, stdout: cause });
  expect(await app.statebench(`${run} --allow-missing`)).toMatchObject({ code: 0, stdout: cause });
});

test("a submodule is taken at the base's commit", { tags: "slow" }, async () => {
  const library = userProject({ "rows.ts": "export const length = 1;" });
  await library.commit();
  const app = userProject({ "screen.tsx": rowsFrom("./library/rows.ts") });
  await app.commit();
  await app.git("submodule", "add", library.cwd, "library");
  await app.commit();
  app.write({ "library/rows.ts": "export const length = 3;" });
  expect(await app.statebench(`run --store zustand --scenario ./screen.tsx ${AGAINST}`)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Row +2"),
  });
});

test.each([
  ["npm", undefined, ["install"], "*"],
  ["pnpm", { pnpm: "10" }, ["install", "--no-frozen-lockfile"], "workspace:*"],
  ["yarn", { yarn: "1" }, ["install"], "*"],
  ["yarn", { "@yarnpkg/cli-dist": "4" }, ["install", "--no-immutable"], "workspace:*"],
])(
  "with %s %o, the base has its own dependency versions and workspaces",
  { tags: "slow" },
  async (tool, from, args, own) => {
    const manifest = (version) =>
      JSON.stringify({ name: "app", version: "1.0.0", dependencies: { rows: own, ms: version } });
    const repository = userProject({
      ".gitignore": "node_modules\nreports\n.yarn",
      ".yarnrc.yml": "nodeLinker: node-modules",
      "package.json": '{ "private": true, "workspaces": ["packages/*"] }',
      "pnpm-workspace.yaml": 'packages: ["packages/*"]',
      "packages/rows/package.json": '{ "name": "rows", "version": "1.0.0" }',
      "packages/rows/index.js": "export const length = 1;",
    });
    const app = userProject(
      {
        "package.json": manifest("2.0.0"),
        // Weeks came in 2.1.
        "length.ts":
          'import ms from "ms"; import * as rows from "rows"; export const length = rows.length + (ms("1w") ? 10 : 0);',
        "screen.tsx": rowsFrom("./length.ts"),
      },
      path.join(repository.cwd, "packages/app"),
    );
    const program = from ? path.join(await installPackages(from), "node_modules/.bin", tool) : tool;
    await mustRun(program, args, { cwd: repository.cwd });
    await repository.commit();

    app.write({ "package.json": manifest("2.1.3") });
    repository.write({ "packages/rows/index.js": "export const length = 3;" });
    await mustRun(program, args, { cwd: repository.cwd });
    expect(await app.statebench(`run --store zustand --scenario ./screen.tsx ${AGAINST}`)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("Row +12"),
    });
  },
);
