// A limit on a file's size cuts a write short, as a nearly full disk does.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILED_CLI } from "../../support/build-cli.ts";
import { cli, scratch, start, textIn } from "../../support/harness.ts";
import { DEFAULT_RUN, SAMPLE } from "../../support/sample.ts";

const within = (kB, args, options) =>
  start("bash", ["-c", `ulimit -f ${kB} && exec "$@"`, "-", process.execPath, COMPILED_CLI, ...args], options)
    .done;
const REFUSED = { code: 2, stderr: expect.stringMatching(/Cannot write.*EFBIG/) };

describe.skipIf(process.platform === "win32")("a write that is cut short", () => {
  test("keeps the results and the reports that are there", async () => {
    const out = scratch();
    await cli(["report", SAMPLE, "--out", out]);
    const before = textIn(out);
    expect(await within(2, ["report", DEFAULT_RUN, "--out", out])).toMatchObject(REFUSED);
    expect(await within(2, ["report", out])).toMatchObject(REFUSED);
    expect(textIn(out) === before).toBe(true);
  });

  test("adds nothing to a history, and an entry that is a stump is written again", async () => {
    const add = ["history", "add", DEFAULT_RUN, "--dir", scratch()];
    expect([await within(1, add), readdirSync(add.at(-1))]).toMatchObject([REFUSED, []]);
    await cli(add);
    const file = path.join(add.at(-1), readdirSync(add.at(-1))[0]);
    const whole = readFileSync(file, "utf8");
    writeFileSync(file, whole.slice(0, 1024));
    expect([(await cli(add)).stderr, readFileSync(file, "utf8")]).toEqual([
      expect.stringContaining("Added"),
      whole,
    ]);
    expect((await cli(add)).stderr).toContain("Already there");
  });

  test("leaves no stump that init would keep", async () => {
    const cwd = scratch();
    expect([await within(1, ["init"], { cwd }), readdirSync(path.join(cwd, "bench"))]).toMatchObject([
      REFUSED,
      [],
    ]);
  });

  test("leaves no lock that blocks the folder", async () => {
    const out = scratch();
    expect(await within(0, ["report", SAMPLE, "--out", out])).toMatchObject(REFUSED);
    writeFileSync(path.join(out, ".lock"), "");
    expect((await cli(["report", SAMPLE, "--out", out])).code).toBe(0);
  });
});
