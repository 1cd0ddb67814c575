// What commands have in common: output, progress, signals and exit codes.
import { constants } from "node:os";
import path from "node:path";
import cliProgress from "cli-progress";
import { regressionsIn, type Verdict } from "../ci/gate/compare.ts";
import type { BrowserOptions } from "../core/browser/launch.ts";
import type { DriverOptions, Progress } from "../core/run/driver.ts";
import { isWithin } from "../core/support/paths.ts";
import type { Block } from "../report/document.ts";
import { plainText, renderTerminal, withoutCommands } from "../report/terminal.ts";

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

export function print(blocks: readonly Block[]): void {
  process.stdout.write(`${renderTerminal(blocks)}\n`);
}

/** For people, on stderr, so that stdout holds results alone. */
export function tell(message: string): void {
  process.stderr.write(`${withoutCommands(plainText(message))}\n`);
}

export function shownPath(file: string): string {
  return isWithin(process.cwd(), file) ? path.relative(process.cwd(), file) || "." : file;
}

function timeLeft(seconds: number | undefined): string {
  if (seconds === undefined) return "";
  const whole = Math.max(1, Math.round(seconds));
  return `about ${whole >= 60 ? `${Math.floor(whole / 60)} min ` : ""}${whole % 60} s left`;
}

interface Display {
  update(progress: Progress): void;
  /** Lets `write` print above the progress bar. */
  meanwhile(write: () => void): void;
  stop(): void;
}

const SECONDS_BETWEEN_LINES = 15;

/** For a log: a line when the stage changes, which is a label's first word, and now and then within one. */
export function progressLines(
  write: (line: string) => void,
  now = () => performance.now(),
): Display["update"] {
  let last = { stage: "", at: 0 };
  return ({ label, secondsLeft }) => {
    const [stage = ""] = label.split(" ");
    if (stage === last.stage && now() - last.at < SECONDS_BETWEEN_LINES * 1000) return;
    last = { stage, at: now() };
    write(secondsLeft === undefined ? label : `${label} (${timeLeft(secondsLeft)})`);
  };
}

function showProgress(): Display {
  if (!process.stderr.isTTY) return { update: progressLines(tell), meanwhile: (write) => write(), stop() {} };
  const start = performance.now();
  const bar = new cliProgress.SingleBar(
    {
      stream: process.stderr,
      format: "{bar} {left} {label}",
      barsize: 24,
      clearOnComplete: true,
      linewrap: false,
      gracefulExit: false,
    },
    cliProgress.Presets.shades_classic,
  );
  let share = 0;
  bar.start(1000, 0, { left: "", label: "" });
  return {
    update({ label, secondsLeft }) {
      const spent = (performance.now() - start) / 1000;
      if (secondsLeft !== undefined) share = Math.max(share, spent / (spent + secondsLeft));
      bar.update(Math.floor(share * 999), {
        left: timeLeft(secondsLeft).padEnd(22),
        label: plainText(label),
      });
    },
    meanwhile(write) {
      bar.stop();
      write();
      bar.start(1000, Math.floor(share * 999), { left: "", label: "" });
    },
    stop: () => bar.stop(),
  };
}

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super("Interrupted.");
    this.exitCode = 128 + constants.signals[signal];
  }
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs long work with progress. A signal asks it to stop in good order, and sets the exit code. */
export async function supervised<Value>(
  { browser, sandbox }: BrowserOptions,
  work: (options: DriverOptions, meanwhile: Display["meanwhile"]) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  // npm passes on a signal that the terminal also sent, so a repeat means nothing more.
  const interrupt = (signal: NodeJS.Signals): void => {
    const reason = new Interrupted(signal);
    process.exitCode ??= reason.exitCode;
    controller.abort(reason);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const progress = showProgress();
  try {
    return await work(
      { browser, sandbox, signal: controller.signal, onProgress: progress.update },
      progress.meanwhile,
    );
  } finally {
    progress.stop();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** A regression is 1. A comparison that could not be made is 2, since nothing is known to be wrong. */
export function exitWith(verdict: Verdict): void {
  if (!verdict.passed) process.exitCode ??= regressionsIn(verdict) > 0 ? EXIT.failed : EXIT.usage;
}

export function failIf(hasFailed: boolean): void {
  if (hasFailed) process.exitCode ??= EXIT.failed;
}
