import { asFailure, asIncompatible, type Lab } from "../measure/lab.ts";
import type { Observation, Script } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import type { ConcurrentFinding } from "../results/schema.ts";
import { CHECKS, describeScreens } from "./concurrent-checks.ts";

const TIMEOUT_SECONDS = 20;

async function play(lab: Lab, contender: Contender): Promise<ConcurrentFinding[]> {
  const tab = await lab.open({
    contender,
    scenarios: [],
    kind: "concurrent",
    timeoutSeconds: TIMEOUT_SECONDS,
  });
  try {
    const { packages } = await lab.build(contender, [], "concurrent");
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

export async function checkConcurrency(lab: Lab, contender: Contender): Promise<ConcurrentFinding[]> {
  try {
    return await lab.retrying("the concurrent checks", () => play(lab, contender));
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
