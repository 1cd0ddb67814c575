import type { ConcurrentFinding } from "../../core/results/schema.ts";
import type { Driver } from "../../core/run/driver.ts";
import { asFailure, asIncompatible, buildOnce, openPage } from "../measure/store-pages.ts";
import type { Observation, Script } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import { CHECKS, describeScreens } from "./concurrent-checks.ts";

const TIMEOUT_SECONDS = 20;

async function play(driver: Driver, contender: Contender): Promise<ConcurrentFinding[]> {
  const tab = await openPage(driver, {
    contender,
    scenarios: [],
    kind: "concurrent",
    timeoutSeconds: TIMEOUT_SECONDS,
  });
  try {
    const { packages } = await buildOnce(contender, [], "concurrent");
    const observed = new Map<Script, Observation[]>();
    const findings: ConcurrentFinding[] = [];
    for (const { name, script, passes } of CHECKS) {
      const screens = observed.get(script) ?? (await tab.call("observe", script));
      observed.set(script, screens);
      findings.push({
        store: contender.id,
        packages,
        check: name,
        status: "ok",
        passed: passes(screens),
        observed: describeScreens(screens),
      });
    }
    return findings;
  } finally {
    await tab.close();
  }
}

export async function checkConcurrency(driver: Driver, contender: Contender): Promise<ConcurrentFinding[]> {
  try {
    return await driver.retrying("the concurrent checks", () => play(driver, contender));
  } catch (error) {
    const { status, message } = asFailure(asIncompatible(error, contender));
    return CHECKS.map(({ name }) => ({
      store: contender.id,
      packages: {},
      check: name,
      status,
      observed: message,
    }));
  }
}
