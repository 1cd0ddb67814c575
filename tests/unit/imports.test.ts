import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/harness.ts";

const read = (file) => readFileSync(path.join(root, file), "utf8");

/** The order is written once, in the table of docs/architecture.md. */
const ORDER = Array.from(
  read("docs/architecture.md").matchAll(/^\| `((?:contracts|scenarios|stores|harness)\/[^`]*)` \|/gm),
  ([, folder]) => folder,
);

const placeOf = (file) =>
  ORDER.indexOf(ORDER.filter((folder) => file.startsWith(folder)).sort((a, b) => b.length - a.length)[0]);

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

function wrongImports(file, source) {
  return importsOf(file, source).filter((target) => {
    const isStoreOfScenario = file.startsWith("stores/") && target.startsWith("scenarios/");
    return placeOf(target) > placeOf(file) || isStoreOfScenario;
  });
}

const importing = (pattern) => (file) => importsOf(file, read(file)).some((target) => pattern.test(target));

test("no report reads a catalog, which may have changed since the run", () => {
  const reports = files.filter((file) => /^harness\/(report|results|journey\/report)\//.test(file));
  expect(reports.filter(importing(/^(stores|scenarios)\//))).toEqual([]);
});

test("one file tells a journey from scenarios, and no other imports the journeys' code", () => {
  const others = files.filter((file) => !file.startsWith("harness/journey/"));
  expect(others.filter(importing(/^harness\/journey\//))).toEqual(["harness/runs/kind-of.ts"]);
  // The schema only declares the stored field.
  const asking = others.filter((file) =>
    /isJourney(?!: z\.)|\bjourneys? [!=]==|[!(]\w+\.journey\b/.test(read(file)),
  );
  expect(asking).toEqual(["harness/runs/kind-of.ts"]);
});

test("a folder imports only from those above it in the architecture's table", () => {
  const folders = new Set(files.flatMap((file) => /^harness\/[^/]+\//.exec(file)?.[0] ?? []));
  expect(ORDER).toEqual(expect.arrayContaining([...folders]));
  expect(files.flatMap((file) => wrongImports(file, read(file)).map((to) => `${file}: ${to}`))).toEqual([]);
});

test.each([
  ["harness/stats/a.ts", "../results/schema.ts", 1],
  ["harness/report/sections/a.ts", "../../cli/console.ts", 1],
  ["harness/journey/a.ts", "../run.ts", 1],
  ["stores/a.ts", "../harness/support/paths.ts", 1],
  ["stores/a.ts", "../harness/index.ts", 1],
  ["stores/a.ts", "statebench", 0],
  ["stores/a.ts", "../scenarios/cart.tsx", 1],
  ["harness/results/a.ts", "../stats/timing.ts", 0],
])("%s importing %s is %i wrong imports", (file, target, wrong) => {
  expect(wrongImports(file, `export * from "${target}";`)).toHaveLength(wrong);
});
