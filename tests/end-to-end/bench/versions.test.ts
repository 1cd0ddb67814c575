// @module-tag slow
import { createServer } from "node:net";
import { expect, test } from "vitest";
import { readResults } from "../../../harness/core/results/read.ts";
import { cli, counted, scratch } from "../../support/harness.ts";

const SMALL = { scenarios: ["cart"], operations: ["update-quantity"], sizes: [5] };
const SMALL_RUN = "--scenario cart --operation update-quantity --size 5 --counts-only";

test("versions of a library and of React stand side by side, each bundle with one React", async () => {
  const { stores, cells } = await counted({
    ...SMALL,
    stores: ["zustand@4", "zustand@5"],
    react: ["18", "19"],
  });
  const majors = stores.map(({ id, packages }) => [
    id,
    ...["zustand", "react", "react-dom"].map((name) => /^(\d+)\.\d+\.\d+$/.exec(packages[name])[1]),
  ]);
  expect(majors).toEqual([
    ["zustand@4+react@18", "4", "18", "18"],
    ["zustand@5+react@18", "5", "18", "18"],
    ["zustand@4+react@19", "4", "19", "19"],
    ["zustand@5+react@19", "5", "19", "19"],
  ]);
  for (const { counts } of cells) expect(counts.rendersBy).toEqual({ Row: 1, CartBadge: 1 });
});

test("Recoil and Unstated run on React 18, and so do the compiler and every kind of binding", async () => {
  const stores = [
    "recoil",
    "unstated",
    "context-compiler",
    "context-consumer",
    "context-class",
    "context-selector",
    "redux-connect",
    "mobx@6+mobx-react-lite@4",
  ];
  const results = await counted({ scenarios: ["cart", "form"], sizes: [5], stores, react: ["18"] });
  expect(results.cells.filter(({ status }) => status !== "ok")).toEqual([]);
  expect(results.stores.at(-1).packages).toMatchObject({
    mobx: expect.stringMatching(/^6\./),
    "mobx-react-lite": expect.stringMatching(/^4\./),
  });
  const consumer = results.cells.find(
    ({ store, operation }) => store === "context-consumer" && operation === "update-quantity",
  );
  expect(consumer.counts.rendersBy["Row.Consumer"]).toBe(5);
});

test("a version that does not exist is named", async () => {
  const { code, stderr } = await cli("run --store zustand@99", { cwd: scratch() });
  expect(code).toBe(2);
  expect(stderr).toContain("the version zustand@99 does not exist");
});

test("a React that is too old is refused", async () => {
  const { code, stderr } = await cli("run --react 17", { cwd: scratch() });
  expect(code).toBe(2);
  expect(stderr).toContain("needs React 18 or later");
});

test("with no network, a store that is not yet fetched gets a clear error, and the others finish", async () => {
  // A registry of the test's own that drops every connection.
  const registry = createServer((socket) => socket.resetAndDestroy());
  await new Promise((resolve) => registry.listen(0, "127.0.0.1", resolve));
  const env = {
    STATEBENCH_CACHE: scratch(),
    npm_config_cache: scratch(),
    npm_config_noproxy: "127.0.0.1",
    npm_config_registry: `http://127.0.0.1:${registry.address().port}/`,
  };
  const { code, stderr } = await cli("run --store zustand@4", { cwd: scratch(), env });
  const out = scratch();
  const mixed = await cli(`run --store swr,zustand ${SMALL_RUN} --out ${out}`, { cwd: scratch(), env });
  registry.close();
  expect(mixed.code).toBe(1);
  expect(readResults(out).cells).toMatchObject([
    { store: "swr", status: "error", failure: { message: expect.stringContaining("cannot be reached") } },
    { store: "zustand", status: "ok" },
  ]);
  expect(code).toBe(2);
  expect(stderr).toContain("Could not install zustand@4: the npm registry cannot be reached");
});
