import { tmpdir } from "node:os";
import path from "node:path";
import type { Browser } from "puppeteer-core";
import { messageOf, UsageError } from "../support/errors.ts";
import { makeTempFolder, removeTempFolder } from "../support/folders.ts";
import { findBrowser } from "./find.ts";
import type { Executable } from "./unpack.ts";

export interface BrowserOptions {
  /** The path of a Chrome, Chromium or Edge. */
  browser?: string;
  /** False turns the browser's sandbox off. It is always off for root, who cannot use it. */
  sandbox?: boolean;
  /** Whether Puppeteer follows the pages' requests, which costs them time. */
  watchesNetwork?: boolean;
  /** Makes what a page allocates repeat exactly, which makes its times meaningless. */
  isForCounting?: boolean;
  /** The screen is a desktop's, or this if it is larger. */
  leastScreen?: { width: number; height: number };
}

export interface RunningBrowser {
  browser: Browser;
  close(): Promise<void>;
}

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--disable-gpu",
  // A spare process starting up would compete with the page that is being timed.
  "--disable-features=SpareRendererForSitePerProcess",
  // Past its own limit, Chrome would put two contenders in one process.
  "--renderer-process-limit=200",
];

/** Without a display, Chrome says that it has no mouse and a screen of 800 by 600, and apps take it for a phone. */
function desktopFlags({ width, height } = { width: 0, height: 0 }): string[] {
  return [
    `--screen-info={${Math.max(1920, width)}x${Math.max(1080, height)}}`,
    "--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4",
  ];
}

/** V8 would collect garbage in a page that has gone quiet, which is when another one is being timed. */
const FOR_TIMING = ["--js-flags=--no-memory-reducer"];

const FOR_COUNTING = [
  "--enable-precise-memory-info",
  [
    "--js-flags=--no-memory-reducer",
    // Compiled code changes what is allocated, so each function gets all of its own at the first call.
    "--no-opt --no-maglev --always-sparkplug --no-flush-bytecode --no-lazy-feedback-allocation",
    // React's keys on DOM nodes are random, and in one page of eight each row that is removed would take 80 bytes more.
    "--hash-seed=1 --random-seed=1",
    // Or a collection would drop the objects that stand for text nodes, unless they happened to be old.
    "--no-reclaim-unmodified-wrappers",
    // Room for a whole step, so that nothing is collected during it.
    "--expose-gc --min-semi-space-size=128 --max-semi-space-size=128",
  ].join(" "),
];

/** A full Chromium puts a socket about 75 bytes below the temp folder, and a socket's path has at most 103. */
const LONGEST_TMPDIR = 25;

/** Chrome makes its language from these. From C.UTF-8 or de_DE@euro it makes one that Intl refuses. */
export function languageFor({ LC_ALL, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const locale =
    /^[a-z]{2,3}(_[A-Z]{2})?(?=$|[.@])/.exec(LC_ALL || LC_MESSAGES || LANG || "")?.[0] ?? "en_US";
  return { LC_ALL: `${locale}.UTF-8`, LANGUAGE: locale };
}

function explain(executable: Executable, error: unknown): UsageError {
  const cause = messageOf(error).trim();
  const fix = /sandbox|namespace/i.test(cause)
    ? "Its sandbox cannot start here. Allow unprivileged user namespaces, or pass --no-sandbox (or set STATEBENCH_NO_SANDBOX=1) if you trust the code that you measure."
    : "Check that it is Chrome, Chromium or Edge and that it runs, or give another with --browser.";
  return new UsageError(`The browser at ${executable.path} did not start. ${fix}\n${cause}`);
}

export async function launchBrowser(options: BrowserOptions = {}): Promise<RunningBrowser> {
  const executable = await findBrowser(options.browser);
  const noSandbox =
    options.sandbox === false || process.env.STATEBENCH_NO_SANDBOX === "1" || process.getuid?.() === 0;
  const { default: puppeteer } = await import("puppeteer-core");
  const isTooLong =
    process.platform !== "win32" && !executable.isShell && Buffer.byteLength(tmpdir()) > LONGEST_TMPDIR;
  const folder = makeTempFolder(isTooLong ? "/tmp" : undefined);
  const launch = (pipe: boolean): Promise<Browser> =>
    puppeteer.launch({
      executablePath: executable.path,
      headless: executable.isShell ? "shell" : true,
      // A new array each time, because Puppeteer takes entries out of it.
      args: [
        ...FLAGS,
        ...desktopFlags(options.leastScreen),
        ...(options.isForCounting ? FOR_COUNTING : FOR_TIMING),
        ...(noSandbox ? ["--no-sandbox"] : []),
      ],
      env: { ...process.env, ...languageFor(process.env), ...executable.env, TMPDIR: folder },
      userDataDir: path.join(folder, "profile"),
      defaultViewport: { width: 1000, height: 700 },
      pipe,
      networkEnabled: options.watchesNetwork ?? false,
      // Every call has a deadline of its own.
      protocolTimeout: 0,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });

  let browser: Browser;
  try {
    // The browser exits when its pipe closes, so it cannot outlive even a killed harness.
    browser = await launch(true);
  } catch (error) {
    // Only a launch without the pipe reports what the browser printed.
    const cause = await launch(false).then(
      (started) => started.close().then(() => error),
      (second) => second,
    );
    removeTempFolder(folder);
    throw explain(executable, cause);
  }

  return {
    browser,
    async close() {
      const child = browser.process();
      const force = setTimeout(() => child?.kill("SIGKILL"), 3000);
      await browser.close().catch(() => {});
      clearTimeout(force);
      try {
        // The browser leads a process group, whose other members may outlast a crash.
        if (child?.pid && process.platform !== "win32") process.kill(-child.pid, "SIGKILL");
      } catch {
        // They have all gone.
      }
      removeTempFolder(folder);
    },
  };
}
