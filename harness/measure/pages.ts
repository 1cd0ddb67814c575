// The pages of one screen in one round: one for each contender.
import { StoreFailure, type Tab } from "../browser/tab.ts";
import type { WarmUp } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell } from "../results/schema.ts";
import { inPairs } from "./in-pairs.ts";
import { failCell, findCell, isBuiltIn, type Job, kindOf, openScreen, type Screen } from "./job.ts";

export class Pages {
  private readonly tabs = new Map<Contender, Tab>();
  /** How many steps each cell took to warm up. A page's cells share its warm-up, mounts aside. */
  readonly warmUps = new Map<Cell, number>();

  constructor(
    private readonly job: Job,
    private readonly screen: Screen,
    private readonly warmUp: WarmUp,
  ) {}

  get(contender: Contender): Tab {
    return this.tabs.get(contender) as Tab;
  }

  private working(contender: Contender): Cell[] {
    const cells = this.screen.comparisons.flatMap((key) => findCell(this.job, key, contender) ?? []);
    return cells.filter(({ status }) => status === "ok");
  }

  /** Does `work`. If the store fails, so do these cells, and its page is closed. */
  async attempt(contender: Contender, cells: readonly Cell[], work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      for (const cell of cells) failCell(this.job, contender, cell, error);
      await this.tabs.get(contender)?.close();
      this.tabs.delete(contender);
    }
  }

  /** A user's code may leave anything behind in a process. */
  private get reuses(): boolean {
    return !this.job.freshProcesses && isBuiltIn(this.job, this.screen.scenario);
  }

  private async open(contender: Contender): Promise<void> {
    const cells = this.working(contender);
    for (const cell of cells) this.warmUps.delete(cell);
    await this.attempt(contender, cells, async () =>
      this.tabs.set(
        contender,
        await openScreen(this.job, contender, this.screen, { kind: "timed", reuse: this.reuses }),
      ),
    );
  }

  /** A page warms up on all its updates before it times any, so that V8 has seen every shape. */
  private async warm(contender: Contender, wanted: Cell): Promise<void> {
    const isMount = (cell: Cell): boolean => kindOf(this.job, cell) === "mount";
    const cells = this.working(contender);
    const lap = isMount(wanted) ? [wanted] : cells.filter((cell) => !isMount(cell));
    for (const cell of lap.filter((each) => !this.warmUps.has(each))) {
      const tab = this.tabs.get(contender);
      if (!tab) break;
      await this.attempt(contender, [cell], async () => {
        await tab.call("select", cell.operation);
        this.warmUps.set(cell, (await tab.call("warmUp", this.warmUp)).steps);
      });
    }
    // Another operation's failure took the page with it.
    if (!this.tabs.has(contender) && wanted.status === "ok") await this.ready([{ contender, cell: wanted }]);
  }

  /** Gives each of these cells a warm page, unless it fails on the way. */
  async ready(entries: readonly { contender: Contender; cell: Cell }[]): Promise<void> {
    const unopened = entries.filter(({ contender }) => !this.tabs.has(contender));
    await inPairs(unopened, ({ contender }) => this.open(contender));
    // The throttle runs in a thread that would inherit the page's core, and fight it for that.
    if (unopened.length > 0 && this.job.plan.settings.cpuThrottle === 1) await this.job.lab.shareOneCore();
    // One at a time, since V8 needs the other core to compile.
    for (const { contender, cell } of entries) if (cell.status === "ok") await this.warm(contender, cell);
  }

  /** With `reuse`, their processes are kept for the next pages. */
  async close(reuse = false): Promise<void> {
    const tabs = [...this.tabs.values()];
    this.tabs.clear();
    await Promise.all(tabs.map((tab) => (reuse && this.reuses ? this.job.lab.keep(tab) : tab.close())));
  }
}
