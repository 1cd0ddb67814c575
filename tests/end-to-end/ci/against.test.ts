// @module-tag slow
import { appendFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { RENDER_EVERY_ROW, scratchRepository } from "../../support/repository.ts";

const CART = "--store zustand --scenario cart --operation update-quantity --size 50";
const LIBRARY = "node_modules/zustand/esm/react.mjs";
let repository;

beforeAll(async () => {
  repository = await scratchRepository();
  // Nothing is installed yet, so this also shows that the first command needs no earlier step.
  const first = await repository.statebench(`run ${CART} --counts-only --out reports/base`);
  expect(first.stderr).toContain("Installing dependencies");
  expect(first.code).toBe(0);
});

async function whileEdited(edit, work) {
  const undo = repository.edit(...edit);
  try {
    return await work();
  } finally {
    undo();
  }
}

async function compareWithBase() {
  await repository.statebench(`run ${CART} --counts-only --out reports/head`);
  return repository.statebench("compare reports/base reports/head");
}

const PATCH_LIBRARY = [
  LIBRARY,
  "selector(api.getState())",
  "identity(identity(identity(selector(api.getState()))))",
];

const EXTRA_ROWS = [
  "scenarios/cart.tsx",
  /reads: \["line", "actions"\]/,
  'reads: ["line", "actions", "total"]',
];

test("one extra render a row exits with 1, and names the component", async () => {
  const { code, stdout } = await whileEdited(RENDER_EVERY_ROW, compareWithBase);
  expect(code).toBe(1);
  expect(stdout).toMatch(/renders +2 → 51 .*Row \+49/);
});

test("a library patched in node_modules to make more calls exits with 1, and is named", async () => {
  const { code, stdout } = await whileEdited(PATCH_LIBRARY, compareWithBase);
  expect(code).toBe(1);
  expect(stdout).toMatch(/calls .*zustand \+/);
});

test("--against builds the base from its own lockfile and its own scenario, and leaves the work tree as it was", async () => {
  appendFileSync(path.join(repository.cwd, "stores/jotai.ts"), "// Unsaved work\n");
  const status = await repository.git("status", "--porcelain");
  const { code, stdout } = await whileEdited(PATCH_LIBRARY, () =>
    whileEdited(EXTRA_ROWS, () => repository.statebench(`run ${CART} --counts-only --against HEAD`)),
  );
  expect(code).toBe(1);
  expect(stdout).toMatch(/The scenario cart, or a file that it imports, changed[\s\S]*renders +2 → 51/);
  // The patch is in the work tree's node_modules alone, and is all that differs in the store's own bundle.
  expect(stdout).toMatch(/zustand +bundle-bytes .*no version or source of the store differs/);
  expect(await repository.git("status", "--porcelain")).toBe(status);
  expect((await repository.git("worktree", "list")).split("\n")).toHaveLength(1);
});

test("--against finds a slowdown that changes no render or call", async () => {
  const slowDown = [
    "stores/shared/reducers.ts",
    "const byId = { ...cart.byId };\n  for (const id of ids) {",
    "for (const end = performance.now() + 10; performance.now() < end; );\n  $&",
  ];
  const { code } = await whileEdited(slowDown, () =>
    repository.statebench(`run ${CART} --against HEAD --quick --max-time 12 --out reports/slow`),
  );
  const verdict = JSON.parse((await repository.statebench("compare reports/slow --format json")).stdout);
  expect(code).toBe(1);
  // Each reading of the clock allocates a number.
  expect(verdict.counts.map(({ metric }) => metric).sort()).toEqual(["allocated-bytes", "bundle-bytes"]);
  expect(verdict.times).toMatchObject([{ regression: true }]);
});

test("a ref that does not exist is refused, and is never read as an option", async () => {
  expect(await repository.statebench("run --against=--help")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no commit "--help"'),
  });
});
