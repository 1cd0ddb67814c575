import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/harness.ts";

const read = (file) => readFileSync(path.join(root, file), "utf8");

/** The order is written once, in the diagram of docs/architecture.md. */
const LEVELS = [
  ["contracts/"],
  ["scenarios/", "stores/"],
  .../```text\n(.*?)\n```/s
    .exec(read("docs/architecture.md"))[1]
    .split("\n")
    .reverse()
    .map((line) => line.split(" ")),
];

const wingOf = (file) => /^(?:harness\/)?(\w+\/)/.exec(file.replace(/^harness\/[^/]+$/, ""))?.[1] ?? "*.ts";
const levelOf = (file) => LEVELS.findIndex((wings) => wings.includes(wingOf(file)));

/** What "statebench" is in the sources, as tsc checks them. */
const [API] = JSON.parse(read("tsconfig.json")).compilerOptions.paths.statebench;

const importsOf = (file, source) =>
  Array.from(
    source.matchAll(/^(?!\/\/).*?(?:from |import[ (])"(\.\.?\/[^"]+|statebench)"/gm),
    ([, target]) =>
      target === "statebench" ? path.posix.normalize(API) : path.posix.join(path.posix.dirname(file), target),
  );

const files = ["contracts", "scenarios", "stores", "harness"]
  .flatMap((top) => readdirSync(path.join(root, top), { recursive: true }).map((name) => `${top}/${name}`))
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.tsx?$/.test(file));

const wrongImports = (file, source) =>
  importsOf(file, source).filter(
    (target) => wingOf(target) !== wingOf(file) && levelOf(target) >= levelOf(file),
  );

const importing = (pattern) => (file) => importsOf(file, read(file)).some((target) => pattern.test(target));

test("no report reads a catalog, which may have changed since the run", () => {
  const reports = files.filter((file) => /\/(report|results)\//.test(file));
  expect(reports.filter(importing(/^(stores|scenarios)\//))).toEqual([]);
});

test("only one file outside the journeys imports their code", () => {
  const others = files.filter((file) => wingOf(file) !== "journey/");
  expect(others.filter(importing(/^harness\/journey\//))).toEqual(["harness/kinds.ts"]);
});

test("a wing imports only from those below it in the architecture's diagram", () => {
  expect(files.filter((file) => levelOf(file) < 0)).toEqual([]);
  expect(files.flatMap((file) => wrongImports(file, read(file)).map((to) => `${file}: ${to}`))).toEqual([]);
});

test.each([
  ["harness/core/stats/a.ts", "../../report/format.ts", 1],
  ["harness/report/a.ts", "../bench/kind.ts", 1],
  ["harness/bench/a.ts", "../journey/kind.ts", 1],
  ["harness/journey/a.ts", "../bench/kind.ts", 1],
  ["harness/journey/a.ts", "../run.ts", 1],
  ["harness/run.ts", "./ci/gate/compare.ts", 1],
  ["stores/a.ts", "../harness/core/support/paths.ts", 1],
  ["stores/a.ts", "../scenarios/cart.tsx", 1],
  ["stores/a.ts", "statebench", 0],
  ["harness/run.ts", "./bench/kind.ts", 0],
])("%s importing %s is %i wrong imports", (file, target, wrong) => {
  expect(wrongImports(file, `export * from "${target}";`)).toHaveLength(wrong);
});
