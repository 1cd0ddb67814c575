// The server of `statebench hydration`. It is bundled with one store and its React, and runs in a worker of Node.
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { PassThrough } from "node:stream";
import { parentPort, workerData } from "node:worker_threads";
import { renderToPipeableStream } from "react-dom/server";
import type { Store } from "../../../contracts/store-contract.ts";
import { pageFor, type Visit } from "../../../scenarios/hydration.tsx";

const OPENING = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body><div id="app">';

/** Lists whose requests wait for each other. */
const held: (() => void)[] = [];

/** The list follows its shell, once this many requests have sent theirs. */
function stream(store: Store, visit: Visit, together: number, response: ServerResponse): void {
  let release = (): void => {};
  const arrival = new Promise<void>((resolve) => {
    release = resolve;
  });
  const { pipe } = renderToPipeableStream(pageFor(store, visit, arrival), {
    onShellReady() {
      response.writeHead(200, { "Content-Type": "text/html" }).write(OPENING);
      pipe(new PassThrough()).pipe(response);
      if (held.push(release) >= together) for (const next of held.splice(0)) next();
    },
    // Thrown outside React, it ends the worker and so reaches the harness.
    onError(error) {
      response.destroy();
      setImmediate(() => {
        throw error;
      });
    },
  });
}

/** Tells its port, or nothing if the store has no form for a server. */
export function start({ store }: { store?: Store }): void {
  const server = createServer(({ url = "" }, response) => {
    const { pathname, searchParams } = new URL(url, "http://localhost");
    const visit = searchParams.get("visit");
    if (pathname === "/bundle.js")
      response.writeHead(200, { "Content-Type": "text/javascript; charset=utf-8" }).end(workerData);
    else if (visit) stream(store as Store, JSON.parse(visit), Number(searchParams.get("together")), response);
    else response.writeHead(404).end();
  });
  if (store)
    server.listen(0, "127.0.0.1", () => parentPort?.postMessage((server.address() as AddressInfo).port));
  else parentPort?.postMessage(undefined);
}
