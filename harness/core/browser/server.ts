import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Bundle } from "../build/bundle.ts";

export interface BundleServer {
  /** The address of a page for the bundle. */
  urlOf(bundle: Bundle): string;
  close(): void;
}

const PAGE = `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>statebench</title><link rel="icon" href="data:,">
<link rel="stylesheet" href="bundle.css"><style id="style"></style>
<body><div id="app"></div>`;
const SCRIPT = '<script src="bundle.js"></script>';

/** The page without its script, which a tab adds once it is ready to watch. */
const WAITING = "waiting";

/** Answers a request for one of the files of a bundle's page. */
export function sendBundleFile(
  response: ServerResponse,
  bundle: Pick<Bundle, "code" | "css">,
  file: string,
): void {
  const [type, body] =
    file === "bundle.js"
      ? ["javascript", bundle.code]
      : file === "bundle.css"
        ? ["css", bundle.css]
        : ["html", file === WAITING ? PAGE : PAGE + SCRIPT];
  response.writeHead(200, {
    "Content-Type": `text/${type}; charset=utf-8`,
    // Cross-origin isolation takes the timer's step from 100 µs to 5 µs.
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  });
  response.end(body);
}

export async function serveBundles(): Promise<BundleServer> {
  const bundles: Bundle[] = [];
  const server = createServer((request, response) => {
    const [, index, file = ""] = (request.url ?? "").split("/");
    const bundle = bundles[Number(index)];
    if (bundle) sendBundleFile(response, bundle, file);
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return {
    urlOf(bundle) {
      if (!bundles.includes(bundle)) bundles.push(bundle);
      return `http://127.0.0.1:${port}/${bundles.indexOf(bundle)}/${WAITING}`;
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
