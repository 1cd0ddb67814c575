import { describeFailure } from "../../core/results/failures.ts";
import { groupBy, sameComparison } from "../../core/results/keys.ts";
import type { Running } from "../../core/run/kind.ts";
import { UsageError } from "../../core/support/errors.ts";
import type { PageKind } from "../build/store-bundles.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlannedScenario } from "../plan/scenarios.ts";
import type { Cell, Comparison, ComparisonKey, Results } from "../results.ts";
import { asFailure, asIncompatible, openPage, type PageRequest } from "./store-pages.ts";
import type { StoreFailure, Tab } from "./tab.ts";

export interface Job extends Running<Results> {
  plan: Plan;
  contenders: Contender[];
  /** A scenario's mistakes are recorded in its cells and do not end the run, so that all can be listed. */
  keepsMistakes?: boolean;
  /** How many times the usual warm-up to take. The calibration raises it. */
  warmUps?: number;
  /** For a caller that uses only the warmed figures. */
  skipsNewPages?: boolean;
  /** Announces one unit of a pass, and how many follow it. */
  report(label: string, unitsLeft: number): void;
}

/** The comparisons that can share a page. */
export interface Screen {
  scenario: string;
  size: number;
  comparisons: Comparison[];
}

export function screensOf({ results }: Job): Screen[] {
  return [...groupBy(results.comparisons, ({ scenario, size }) => `${scenario}/${size}`).values()].map(
    (comparisons) => {
      const { scenario, size } = comparisons[0] as Comparison;
      return { scenario, size, comparisons };
    },
  );
}

export function findCell({ results }: Job, key: ComparisonKey, contender: Contender): Cell | undefined {
  return results.cells.find((cell) => cell.store === contender.id && sameComparison(cell, key));
}

/** Each screen and contender that has working cells which `needs` picks. */
export function pendingCells(
  job: Job,
  needs: (cell: Cell) => boolean,
): { screen: Screen; contender: Contender; cells: Cell[] }[] {
  return screensOf(job).flatMap((screen) =>
    job.contenders.flatMap((contender) => {
      const all = screen.comparisons.flatMap((key) => findCell(job, key, contender) ?? []);
      const cells = all.filter((cell) => cell.status === "ok" && needs(cell));
      return cells.length > 0 ? { screen, contender, cells } : [];
    }),
  );
}

export const scenarioOf = ({ plan }: Job, { scenario }: { scenario: string }): PlannedScenario =>
  plan.scenarios.find(({ id }) => id === scenario) as PlannedScenario;

export const operationKind = (job: Job, key: ComparisonKey): string | undefined =>
  scenarioOf(job, key).operations.find(({ id }) => id === key.operation)?.kind;

/** Records a store's failure. A scenario's mistake ends the run instead, unless it is the base commit's. */
export function failCell(job: Job, contender: Contender, cell: Cell, error: StoreFailure): void {
  const { status, failure, isMistake } = error;
  if (isMistake && !job.keepsMistakes && !contender.baseOf) {
    const spec = scenarioOf(job, cell).spec;
    throw new UsageError(`${spec} has a mistake, in "${cell.operation}": ${describeFailure(failure)}.`);
  }
  const cause = Object.entries(contender.faults ?? {}).find(([sign]) => failure.message.includes(sign))?.[1];
  Object.assign(cell, {
    status,
    failure: cause ? { ...failure, message: `${cause}. ${failure.message}`, isKnown: true } : failure,
  });
}

export function timeoutSeconds(
  { settings, scenarios }: Plan,
  { scenario, size }: Omit<Screen, "comparisons">,
): number {
  const weight = scenarios.find(({ id }) => id === scenario)?.kit?.weight ?? 1;
  return settings.timeout ?? Math.ceil((15 + (size * weight) / 200) * settings.cpuThrottle);
}

export interface ScreenRequest extends Pick<PageRequest, "beforeLoad"> {
  kind: PageKind;
  /** Runs between loading the scenario and its first mount. */
  beforeMount?(tab: Tab): Promise<void>;
}

/** The scenarios that share a bundle. Those of one kit do, so that no page loads a kit that it does not draw. */
export function bundlesOf({ scenarios }: Plan): PlannedScenario[][] {
  return [...groupBy(scenarios, ({ kit }) => kit?.id ?? "").values()];
}

const bundledWith = (plan: Plan, scenario: string): PlannedScenario[] =>
  bundlesOf(plan).find((bundle) => bundle.some(({ id }) => id === scenario)) ?? [];

/** Mounts a screen and checks it, in place of any that the page has. */
export async function showScreen(
  { plan }: Job,
  tab: Tab,
  { scenario, size }: Screen,
  beforeMount?: ScreenRequest["beforeMount"],
): Promise<void> {
  await tab.call("open", { scenario, size, seed: plan.settings.seed });
  await beforeMount?.(tab);
  await tab.call("mount");
}

/** A fresh page with the screen mounted and checked. */
export async function openScreen(
  job: Job,
  contender: Contender,
  screen: Screen,
  request: ScreenRequest,
): Promise<Tab> {
  let tab: Tab | undefined;
  try {
    tab = await openPage(job.driver, {
      ...request,
      contender,
      scenarios: bundledWith(job.plan, screen.scenario),
      timeoutSeconds: timeoutSeconds(job.plan, screen),
    });
    await showScreen(job, tab, screen, request.beforeMount);
    return tab;
  } catch (error) {
    await tab?.close();
    throw asIncompatible(error, contender);
  }
}

/**
 * Does `work` for each cell in one page. A failure goes to its cell and the others get a new page,
 * unless the screen cannot even mount, which fails them all.
 */
export async function eachCell(
  job: Job,
  { screen, contender, cells }: { screen: Screen; contender: Contender; cells: readonly Cell[] },
  request: ScreenRequest,
  work: (tab: Tab, cell: Cell) => Promise<void>,
): Promise<void> {
  let tab: Tab | undefined;
  for (const [index, cell] of cells.entries()) {
    let mounted = false;
    try {
      await job.driver.retrying(`${cell.scenario} ${cell.operation}`, async () => {
        mounted = false;
        tab ??= await openScreen(job, contender, screen, request);
        mounted = true;
        await work(tab, cell).catch(async (error) => {
          await tab?.close();
          tab = undefined;
          throw error;
        });
      });
    } catch (error) {
      for (const failed of mounted ? [cell] : cells.slice(index))
        failCell(job, contender, failed, asFailure(error));
      if (!mounted) return;
    }
  }
  await tab?.close();
}
