// The pages of one screen in one round: a new one for each contender. Sharing them between screens slows the selector
// stores by up to 60%, and leaves Context as it was.

import type { Random } from "../../../contracts/scenario-contract.ts";
import { shuffled } from "../../core/support/random.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell } from "../results.ts";
import { shareOneCore, useAllCores } from "./affinity.ts";
import { inPairs } from "./in-pairs.ts";
import { failCell, findCell, type Job, openScreen, type Screen } from "./job.ts";
import { StoreFailure, type Tab } from "./tab.ts";

export interface Participant {
  contender: Contender;
  cell: Cell;
}

export type PageAction<Entry> = (tab: Tab, participant: Entry) => Promise<unknown>;

export class Pages {
  private readonly tabs = new Map<Contender, Tab>();

  constructor(
    private readonly job: Job,
    private readonly screen: Screen,
  ) {}

  /** Does `work`. If the store fails, so do these cells, and its page is closed. */
  private async attempt(contender: Contender, cells: Cell[], work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      for (const cell of cells) if (cell.status === "ok") failCell(this.job, contender, cell, error);
      await this.tabs.get(contender)?.close();
      this.tabs.delete(contender);
    }
  }

  private async use<Entry extends Participant>(participant: Entry, work: PageAction<Entry>): Promise<void> {
    const { job, screen, tabs } = this;
    const { contender, cell } = participant;
    if (cell.status === "ok" && !tabs.has(contender)) {
      const cells = screen.comparisons.flatMap((key) => findCell(job, key, contender) ?? []);
      await this.attempt(contender, cells, async () =>
        tabs.set(contender, await openScreen(job, contender, screen, { kind: "timed" })),
      );
    }
    const tab = tabs.get(contender);
    if (tab && cell.status === "ok") await this.attempt(contender, [cell], () => work(tab, participant));
  }

  /** Untimed work, on two pages at a time. It opens those that are missing. Only timing needs one core. */
  async prepare<Entry extends Participant>(
    participants: readonly Entry[],
    random: Random,
    work: PageAction<Entry>,
  ): Promise<void> {
    const { driver, plan } = this.job;
    await useAllCores(driver.browser);
    await inPairs(shuffled(participants, random), (participant) => this.use(participant, work));
    // The throttle runs in a thread that would inherit the page's core, and fight it for that.
    if (plan.settings.cpuThrottle === 1) await shareOneCore(driver.browser);
  }

  /** Timed work, on one page at a time, in an order that changes with every turn. */
  async takeTurn<Entry extends Participant>(
    participants: readonly Entry[],
    random: Random,
    work: PageAction<Entry>,
    rate = 1,
  ): Promise<void> {
    for (const participant of shuffled(participants, random))
      await this.use(participant, (tab) => tab.throttled(rate, () => work(tab, participant)));
  }

  async close(): Promise<void> {
    const tabs = [...this.tabs.values()];
    this.tabs.clear();
    await Promise.all(tabs.map((tab) => tab.close()));
  }
}
