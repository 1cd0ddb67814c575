import type { Browser, CDPSession } from "puppeteer-core";
import { cached } from "../support/cache.ts";

/** The tab or the browser died, which need not be the store's fault. */
export class Crash extends Error {
  constructor(
    readonly what: "tab" | "browser",
    readonly store: string,
  ) {
    super(`The ${what} crashed`);
  }
}

const browserSessions = new WeakMap<Browser, Promise<CDPSession>>();

export const sessionOf = (browser: Browser): Promise<CDPSession> =>
  cached(browserSessions, browser, () => browser.target().createCDPSession());
