import { statSync } from "node:fs";
import path from "node:path";
import { familySync, MUSL } from "detect-libc";
import { messageOf, UsageError } from "../support/errors.ts";
import { cacheFolder } from "../support/paths.ts";
import type { Executable } from "./unpack.ts";
import { packagedShell } from "./unpack.ts";

const FIX = "Install Chrome, Chromium or Edge, or give the path of one with --browser or CHROME_PATH.";

const isFile = (file: string): boolean => statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

/** Where Chrome, Chromium and Edge install themselves, in that order. */
export function installedCandidates(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === "darwin") {
    return ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((name) =>
      ["", env.HOME ?? ""].map((home) => `${home}/Applications/${name}.app/Contents/MacOS/${name}`),
    );
  }
  if (platform === "win32") {
    const roots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].flatMap(
      (root) => root ?? [],
    );
    return [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ].flatMap((file) => roots.map((root) => path.win32.join(root, file)));
  }
  const folders = (env.PATH ?? "").split(":").filter(Boolean);
  return ["google-chrome-stable", "google-chrome", "chromium", "chromium-browser", "microsoft-edge"].flatMap(
    (name) => folders.map((folder) => path.posix.join(folder, name)),
  );
}

async function download(): Promise<Executable> {
  const { Browser, detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } = await import(
    "@puppeteer/browsers"
  );
  const cacheDir = cacheFolder("browser", "downloads");
  const browser = Browser.CHROMEHEADLESSSHELL;
  try {
    const known = (await getInstalledBrowsers({ cacheDir })).find((entry) => isFile(entry.executablePath));
    if (known) return { path: known.executablePath, isShell: true };
    const platform = detectBrowserPlatform();
    if (!platform) throw new Error("there is no build for this system");
    const buildId = await resolveBuildId(browser, platform, "stable");
    return { path: (await install({ browser, buildId, cacheDir })).executablePath, isShell: true };
  } catch (error) {
    throw new UsageError(`No browser was found, and downloading one failed: ${messageOf(error)}. ${FIX}`);
  }
}

export interface System {
  platform: NodeJS.Platform;
  arch: string;
  isMusl: boolean;
}

function thisSystem(): System {
  const { platform, arch } = process;
  return { platform, arch, isMusl: platform === "linux" && familySync() === MUSL };
}

/** On Linux, the packaged shell and the one to download are both built for x64 and glibc. */
function whyNoShell({ platform, arch, isMusl }: System): string | undefined {
  if (isMusl)
    return 'The one that statebench brings needs glibc. Install Chromium ("apk add chromium" on Alpine)';
  if (platform !== "linux" || arch === "x64") return undefined;
  return `The one that statebench brings does not run on ${arch}. Install Chromium ("apt-get install chromium" on Debian)`;
}

export async function findBrowser(given?: string, system = thisSystem()): Promise<Executable> {
  const named = given ?? process.env.CHROME_PATH;
  if (named) {
    if (!isFile(named)) throw new UsageError(`There is no browser at ${named}. ${FIX}`);
    return { path: path.resolve(named), isShell: /headless.shell/.test(path.basename(named)) };
  }
  const unsupported = whyNoShell(system);
  const shell = !unsupported && (await packagedShell());
  if (shell) return shell;
  const installed = installedCandidates(system.platform, process.env).find(isFile);
  if (installed) return { path: installed, isShell: false };
  if (unsupported)
    throw new UsageError(`No browser was found. ${unsupported}, or name one with --browser or CHROME_PATH.`);
  return download();
}
