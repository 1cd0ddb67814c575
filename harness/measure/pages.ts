// The pages of one round: one for each contender, which serves several screens in turn.
import { StoreFailure, type Tab } from "../browser/tab.ts";
import type { WarmUp } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell } from "../results/schema.ts";
import { inPairs } from "./in-pairs.ts";
import { failCell, findCell, type Job, openScreen, type Screen, showScreen } from "./job.ts";

interface Page {
  tab: Tab;
  screen: Screen;
  /** How many steps each cell took to warm up. */
  warmUps: Map<Cell, number>;
}

export class Pages {
  private readonly open = new Map<Contender, Page>();

  constructor(
    private readonly job: Job,
    private readonly screens: readonly Screen[],
    private readonly warmUp: WarmUp,
  ) {}

  get(contender: Contender): Page {
    return this.open.get(contender) as Page;
  }

  private working(contender: Contender, { comparisons }: Screen): Cell[] {
    return comparisons
      .flatMap((key) => findCell(this.job, key, contender) ?? [])
      .filter(({ status }) => status === "ok");
  }

  /** Does `work`. If the store fails, so do the cells that `blamed` gives then, and its page is closed. */
  async attempt(
    contender: Contender,
    blamed: () => readonly Cell[],
    work: () => Promise<unknown>,
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      for (const cell of blamed()) failCell(this.job, contender, cell, error);
      await this.open.get(contender)?.tab.close();
      this.open.delete(contender);
    }
  }

  private async show(contender: Contender, screen: Screen): Promise<Page> {
    const page = this.open.get(contender) ?? {
      tab: await openScreen(this.job, contender, screen, { kind: "timed" }),
      screen,
      warmUps: new Map(),
    };
    this.open.set(contender, page);
    if (page.screen !== screen) await showScreen(this.job, page.tab, screen);
    page.screen = screen;
    return page;
  }

  /** A new page first takes a lap through all that it will time, so that V8 has seen every shape. */
  private async prepare(contender: Contender, wanted: Screen): Promise<void> {
    let blamed: Cell[] = [];
    const lap = this.open.has(contender) ? [] : this.screens.toReversed();
    await this.attempt(
      contender,
      () => blamed,
      async () => {
        for (const screen of lap) {
          const cells = this.working(contender, screen);
          if (cells.length === 0) continue;
          blamed = cells;
          const { tab, warmUps } = await this.show(contender, screen);
          for (const cell of cells.toReversed()) {
            blamed = [cell];
            await tab.call("select", cell.operation);
            warmUps.set(cell, (await tab.call("warmUp", this.warmUp)).steps);
          }
        }
        blamed = this.working(contender, wanted);
        await this.show(contender, wanted);
      },
    );
    // A failure took the page with it, and the store's other cells still need one.
    if (!this.open.has(contender) && this.working(contender, wanted).length > 0)
      await this.prepare(contender, wanted);
  }

  /** Gives each of these contenders a warm page that shows the screen, unless it fails on the way. */
  async ready(contenders: readonly Contender[], screen: Screen): Promise<void> {
    const isOpening = contenders.some((contender) => !this.open.has(contender));
    await inPairs(contenders, (contender) => this.prepare(contender, screen));
    // The throttle runs in a thread that would inherit the core, and fight the page for it.
    if (isOpening && this.job.plan.settings.cpuThrottle === 1) await this.job.lab.shareOneCore();
  }

  async close(): Promise<void> {
    await Promise.all([...this.open.values()].map(({ tab }) => tab.close()));
    this.open.clear();
  }
}
