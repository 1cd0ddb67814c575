import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { findBrowser, installedCandidates } from "../../../../harness/core/browser/find.ts";
import { scratch } from "../../../support/harness.ts";

test("installed browsers are looked for where macOS and Windows keep them", () => {
  expect(installedCandidates("darwin", { HOME: "/Users/me" })).toContain(
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  );
  expect(installedCandidates("win32", { "PROGRAMFILES(X86)": "C:\\Programs" })).toContain(
    "C:\\Programs\\Microsoft\\Edge\\Application\\msedge.exe",
  );
});

test.each([
  [{ arch: "arm64", isMusl: false }, /arm64.*apt-get install chromium/],
  [{ arch: "x64", isMusl: true }, /glibc.*apk add chromium/],
])("on Linux %o the system's browser is used, or the way to get one is given", async (system, advice) => {
  const folder = scratch();
  vi.stubEnv("PATH", folder);
  vi.stubEnv("CHROME_PATH", "");
  try {
    const find = () => findBrowser(undefined, { platform: "linux", ...system });
    await expect(find()).rejects.toThrow(advice);
    writeFileSync(path.join(folder, "chromium"), "");
    expect((await find()).path).toBe(path.join(folder, "chromium"));
  } finally {
    vi.unstubAllEnvs();
  }
});
