// Renders a page on a server in Node, streams it, and hydrates it in the browser.
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import type { Visit } from "../../../scenarios/hydration.tsx";
import type { HydrationFinding } from "../../core/results/schema.ts";
import type { Driver } from "../../core/run/driver.ts";
import { messageOf } from "../../core/support/errors.ts";
import { inPackage } from "../../core/support/paths.ts";
import type { PageBundle } from "../build/store-bundles.ts";
import { listingFor } from "../measure/describe.ts";
import { asFailure, asIncompatible, buildOnce } from "../measure/store-pages.ts";
import { StoreFailure, Tab } from "../measure/tab.ts";
import type { Hydrated } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";

const TIMEOUT_SECONDS = 20;
const USERS = ["Ada", "Grace"] as const;

type Found = Pick<HydrationFinding, "isIsolated" | "cases">;

/** A built-in store's form for a server is in stores/server/, so that the store itself stays as an app has it. */
function onServer(contender: Contender): Contender {
  const file = inPackage("stores/server", `${path.parse(contender.file).name}.tsx`);
  return contender.group !== "custom" && existsSync(file) ? { ...contender, file } : contender;
}

/** Runs `work` beside the store's server. Whatever that throws, or if it hangs, is the store's failure. */
async function whileServing(
  server: PageBundle,
  client: PageBundle,
  work: (port?: number) => Promise<Found>,
): Promise<Found> {
  const folder = mkdtempSync(path.join(tmpdir(), "statebench-"));
  const file = path.join(folder, "server.mjs");
  writeFileSync(file, server.code);
  const worker = new Worker(file, { workerData: client.code, execArgv: [], stdout: true, stderr: true });
  const step = "the server's render";
  let timer: NodeJS.Timeout | undefined;
  const failure = new Promise<never>((_, reject) => {
    worker.on("error", (error) => reject(new StoreFailure("error", { message: messageOf(error), step })));
    const message = `The server and the page did not finish within ${2 * TIMEOUT_SECONDS} s`;
    timer = setTimeout(() => reject(new StoreFailure("timeout", { message, step })), 2000 * TIMEOUT_SECONDS);
  });
  try {
    // A request that fails because the server has ended must not hide why it did.
    const done = once(worker, "message").then(([port]) => work(port));
    return await Promise.race([
      failure,
      done.catch((error) => (error instanceof TypeError ? failure : Promise.reject(error))),
    ]);
  } finally {
    clearTimeout(timer);
    await worker.terminate();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function visitAll(driver: Driver, { id }: Contender, bundle: PageBundle, port: number): Promise<Found> {
  const urlOf = (visit: Visit, together = 1): string =>
    `http://127.0.0.1:${port}/?${new URLSearchParams({ visit: JSON.stringify(visit), together: String(together) })}`;

  const pages = await Promise.all(
    USERS.map(async (user) => (await fetch(urlOf({ user, rowsShowTheme: true }, USERS.length))).text()),
  );
  const isIsolated = !pages[0]?.includes(USERS[1]) && !pages[1]?.includes(USERS[0]);

  async function hydrate(rowsShowTheme: boolean, restores?: Visit["restores"]): Promise<Hydrated> {
    const visit = { user: USERS[0], rowsShowTheme, restores };
    const { signal } = driver.options;
    const options = { store: id, bundle, url: urlOf(visit), timeoutSeconds: TIMEOUT_SECONDS, signal };
    const tab = await Tab.open(driver.browser, options);
    return tab.call("hydrate", visit).finally(() => tab.close());
  }
  // Its pages would show another request's state, so they say nothing of hydration.
  if (!isIsolated) return { isIsolated };
  const bothWays = async (rowsShowTheme: boolean): Promise<Record<"atOnce" | "inTransition", Hydrated>> => ({
    atOnce: await hydrate(rowsShowTheme, "at-once"),
    inTransition: await hydrate(rowsShowTheme, "transition"),
  });
  return {
    isIsolated,
    cases: { unchanged: await hydrate(true), shown: await bothWays(true), notShown: await bothWays(false) },
  };
}

export async function checkHydration(driver: Driver, given: Contender): Promise<HydrationFinding> {
  const contender = onServer(given);
  const { id, approach, variant } = contender;
  const about = { store: id, approach, variant, listing: listingFor(contender) };
  try {
    const [client, server] = await Promise.all([
      buildOnce(contender, [], "hydration"),
      buildOnce(contender, [], "server"),
    ]);
    const found = await driver.retrying("hydration", () =>
      whileServing(server, client, async (port) => (port ? visitAll(driver, contender, client, port) : {})),
    );
    return { ...about, packages: client.packages, status: "ok", ...found };
  } catch (error) {
    const { status, failure } = asFailure(asIncompatible(error, contender));
    return { ...about, packages: {}, status, failure };
  }
}
