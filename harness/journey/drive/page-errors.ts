// What can go wrong in a visit: dialogs, errors in the page, and steps that fail.

import type { HTTPRequest, Page } from "puppeteer-core";
import { messageOf } from "../../core/support/errors.ts";
import { matches } from "../plan/plan.ts";

export interface StepFailure {
  step: string;
  status: "error" | "timeout";
  /** Words of ours alone, which are safe to store. */
  summary: string;
  /** What the page or the journey said, which may quote a password. */
  detail: string;
  screenshot?: Uint8Array;
}

/** The app broke. The summary says how, in our own words, and may have to look up a name. */
class AppError extends Error {
  constructor(
    message: string,
    readonly summary: () => string | Promise<string>,
  ) {
    super(message);
  }
}

class Overdue extends Error {}

/** Errors after which React renders the same part again on the client, and goes on. */
const HYDRATION =
  /Minified React error #(418|419|421|422|423|424|425)\b|Hydration failed|error while hydrating|Text content does not match server|server could not finish this Suspense|Switched to client rendering|before it finished hydrating|received an early update/;

/** How long a journey's own listener has to answer a dialog. */
const DIALOG_MS = 1000;

export interface Errors {
  hydration: number;
  allowed: number;
}

export class PageErrors {
  /** Rejects at the first error that the app does not survive. */
  readonly broken: Promise<never>;
  private fail!: (error: Error) => void;
  private errors: Errors = { hydration: 0, allowed: 0 };

  constructor(private readonly allowed: readonly (string | RegExp)[] = []) {
    this.broken = new Promise<never>((_, reject) => {
      this.fail = reject;
    });
    this.broken.catch(() => {});
  }

  /** Fails the step, unless the journey allows this error. */
  report(message: string, summary: AppError["summary"]): void {
    if (this.allowed.some((pattern) => matches(pattern, message))) this.errors.allowed++;
    else this.fail(new AppError(message, summary));
  }

  watch(page: Page): void {
    page.on("error", () => this.fail(new AppError("The tab crashed.", () => "the tab crashed")));
    page.on("pageerror", (error) => {
      if (HYDRATION.test(messageOf(error))) this.errors.hydration++;
      else this.report(messageOf(error), () => "the page threw an error");
    });
    const notLoaded = (request: HTTPRequest, why: string): unknown =>
      request.isNavigationRequest() &&
      request.frame() === page.mainFrame() &&
      this.report(`${request.url()} gave ${why}`, () => `the page could not be loaded (${why})`);
    page.on(
      "response",
      (response) => response.status() >= 400 && notLoaded(response.request(), `HTTP ${response.status()}`),
    );
    page.on("requestfailed", (request) => {
      const why = request.failure()?.errorText;
      // A download, or a navigation that another overtook, is aborted. So is the page of a status that has been reported.
      if (why && !/ERR_ABORTED|ERR_HTTP_RESPONSE_CODE_FAILURE/.test(why)) notLoaded(request, why);
    });
    page.on("dialog", (dialog) => {
      const accept = (): unknown => dialog.accept(dialog.defaultValue()).catch(() => {});
      if (page.listenerCount("dialog") > 1) setTimeout(accept, DIALOG_MS).unref();
      else accept();
    });
  }

  /** The errors that were let through since this was last called. */
  take(): Errors {
    const { errors } = this;
    this.errors = { hydration: 0, allowed: 0 };
    return errors;
  }
}

/** Like `work`, unless `other` rejects or the time runs out first. */
export async function within<Value>(
  ms: number,
  work: Promise<Value>,
  ...other: Promise<never>[]
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Overdue(`It was still running after ${ms / 1000} s.`)), ms);
  });
  return Promise.race([work, overdue, ...other]).finally(() => clearTimeout(timer));
}

/** What was typed is hidden, since the picture goes into a folder that may be published. */
export async function screenshotOf(page: Page): Promise<Uint8Array> {
  const hide = `{ const sheet = new CSSStyleSheet();
    sheet.replaceSync("input, textarea, [contenteditable] { -webkit-text-security: disc !important }");
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet]; }`;
  for (const frame of page.frames()) await frame.evaluate(hide);
  return page.screenshot();
}

/** `whyBlank` says why the page shows no app, if it does not. A missing element is then only the symptom. */
export async function describe(error: unknown, whyBlank?: string): Promise<Omit<StepFailure, "step">> {
  const detail = messageOf(error);
  const network = /net::ERR_[A-Z_]+|HTTP \d{3}/.exec(detail)?.[0];
  if (error instanceof AppError) return { status: "error", summary: await error.summary(), detail };
  if (error instanceof Overdue) return { status: "timeout", summary: "it did not finish in time", detail };
  if (network) return { status: "error", summary: `the page could not be loaded (${network})`, detail };
  const isMissing =
    /No element found|Waiting for selector|could not be found/i.test(detail) ||
    (error as Error)?.name === "TimeoutError";
  const cause = (error as Error)?.cause;
  const missing = whyBlank
    ? `the app did not start. ${whyBlank.replace(/\.$/, "")}`
    : "an element that it needs is missing, or never came";
  return {
    status: "error",
    summary: isMissing ? missing : "its own code threw an error",
    detail: cause && !detail.includes(messageOf(cause)) ? `${detail} (${messageOf(cause)})` : detail,
  };
}
