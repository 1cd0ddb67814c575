import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli, root, scratch, testStore } from "../../support/harness.ts";

/** Checks the example of `init` with one thing changed, in a folder where nothing is installed. */
function checkEdited(name, from, to) {
  const cwd = scratch();
  const source = readFileSync(path.join(root, "templates/bench", name), "utf8");
  expect(source).toContain(from);
  writeFileSync(path.join(cwd, name), source.replace(from, to));
  return cli(["check", name], { cwd });
}

test("a wrong action is named, with the expected and the found screen", async () => {
  const { code, stdout } = await checkEdited("my-store.tsx", "{ ...state.session, locale }", "state.session");
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL contract: setLocale \(wrong-output\)[\s\S]*expected: account = "member \(de-DE\)"\n +found: +account = "member \(fr-FR\)"/,
  );
  expect(stdout.match(/FAIL/g)).toHaveLength(1);
});

test("an error is mapped to its source line", { tags: "slow" }, async () => {
  const line =
    readFileSync(path.join(root, "templates/bench/my-store.tsx"), "utf8")
      .split("\n")
      .findIndex((text) => text.includes("lines.delete(id)")) + 1;
  const { stdout } = await checkEdited("my-store.tsx", "lines.delete(id)", "lines.remove(id)");
  expect(stdout).toMatch(new RegExp(`lines.remove is not a function\\n +at my-store.tsx:${line}\\n`));
});

test("a missing hook is named", { tags: "slow" }, async () => {
  expect(
    (await checkEdited("my-store.tsx", "itemCount: () => useSelector(itemCount),", "")).stdout,
  ).toContain('no "itemCount" hook');
});

test("a store that keeps its state from one mount to the next fails", { tags: "slow" }, async () => {
  const { code, stdout } = await cli(["check", testStore("keeps-state")]);
  expect(code).toBe(1);
  expect(stdout).toContain("after:    the mount");
});

test("a scenario that forgets to pass drill on is told so", async () => {
  const { code, stdout } = await checkEdited("my-screen.tsx", " drill={drill}", "");
  expect(code).toBe(1);
  expect(stdout).toMatch(/with prop-drilling[\s\S]*parent of Task to pass it drill/);
});

test("a scenario that expects nothing, or lacks a part, is refused", async () => {
  expect((await checkEdited("my-screen.tsx", "Object.values(fields)", "[]")).stdout).toContain(
    "no screen could be wrong",
  );
  expect(await checkEdited("my-screen.tsx", "expected:", "expect:")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("expected: expected a function"),
  });
});
