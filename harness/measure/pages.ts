// The pages of one screen in one round: one for each contender, and a few more for the baseline.
import { StoreFailure, type Tab } from "../browser/tab.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell } from "../results/schema.ts";
import { inPairs } from "./in-pairs.ts";
import { failCell, findCell, isBuiltIn, type Job, openScreen, type Screen } from "./job.ts";

export interface Seat {
  contender: Contender;
  /** From 0, among the contender's pages. */
  copy: number;
}

const keyOf = ({ contender, copy }: Seat): string => `${copy} ${contender.id}`;

export class Pages {
  private readonly tabs = new Map<string, Tab>();

  constructor(
    private readonly job: Job,
    private readonly screen: Screen,
  ) {}

  get(seat: Seat): Tab {
    return this.tabs.get(keyOf(seat)) as Tab;
  }

  private working(contender: Contender): Cell[] {
    const cells = this.screen.comparisons.flatMap((key) => findCell(this.job, key, contender) ?? []);
    return cells.filter(({ status }) => status === "ok");
  }

  /** Does `work`. If the store fails, so do these cells, and its page is closed. */
  async attempt(seat: Seat, cells: readonly Cell[], work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      for (const cell of cells) failCell(this.job, seat.contender, cell, error);
      await this.tabs.get(keyOf(seat))?.close();
      this.tabs.delete(keyOf(seat));
    }
  }

  /** A user's code may leave anything behind in a process. And one that was kept may be pinned, which upsets the throttle. */
  private get reuses(): boolean {
    const { job, screen } = this;
    return !job.freshProcesses && isBuiltIn(job, screen.scenario) && job.plan.settings.cpuThrottle === 1;
  }

  private async open(seat: Seat): Promise<void> {
    const { contender } = seat;
    await this.attempt(seat, this.working(contender), async () =>
      this.tabs.set(
        keyOf(seat),
        await openScreen(this.job, contender, this.screen, { kind: "timed", reuse: this.reuses }),
      ),
    );
  }

  /** Gives each seat a page that `warm` has prepared, unless it fails on the way. Only timing needs one core. */
  async ready<Entry extends Seat & { cell: Cell }>(
    seats: readonly Entry[],
    warm: (tab: Tab, seat: Entry, isNew: boolean) => Promise<void>,
  ): Promise<void> {
    const { lab, plan } = this.job;
    await lab.useAllCores();
    await inPairs(seats, async (seat) => {
      const isNew = !this.tabs.has(keyOf(seat));
      if (isNew) await this.open(seat);
      // It may have failed to open, or another page of its cell may have failed.
      if (seat.cell.status === "ok")
        await this.attempt(seat, [seat.cell], () => warm(this.get(seat), seat, isNew));
    });
    // The throttle runs in a thread that would inherit the page's core, and fight it for that.
    if (plan.settings.cpuThrottle === 1) await lab.shareOneCore();
  }

  /** With `reuse`, their processes are kept for the next pages. */
  async close(reuse = false): Promise<void> {
    const tabs = [...this.tabs.values()];
    this.tabs.clear();
    await Promise.all(tabs.map((tab) => (reuse && this.reuses ? this.job.lab.keep(tab) : tab.close())));
  }
}
