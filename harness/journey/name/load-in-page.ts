import type { CDPSession } from "puppeteer-core";
import { within } from "../drive/page-errors.ts";

const MOST_MS = 20_000;

async function load(tab: CDPSession, url: string): Promise<string> {
  const { frameTree } = await tab.send("Page.getFrameTree");
  const options = { includeCredentials: true, disableCache: false };
  const { resource } = await tab.send("Network.loadNetworkResource", {
    frameId: frameTree.frame.id,
    url,
    options,
  });
  if (!resource.stream) throw new Error(`It answered with HTTP ${resource.httpStatusCode}`);
  const parts: Buffer[] = [];
  for (let isOver = false; !isOver; ) {
    const { data, base64Encoded, eof } = await tab.send("IO.read", { handle: resource.stream });
    parts.push(Buffer.from(data, base64Encoded ? "base64" : "utf8"));
    isOver = eof;
  }
  await tab.send("IO.close", { handle: resource.stream });
  return Buffer.concat(parts).toString();
}

/** As DevTools gets a source map: with the page's login, and unseen by the app. */
export const loadInPage = (tab: CDPSession, url: string): Promise<string> => within(MOST_MS, load(tab, url));
