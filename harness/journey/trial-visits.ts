// The visits of --what-if: plain ones that find idle readers and the screens to expect, and trials without those readers.

import type { Cell } from "../results/schema.ts";
import type { Named } from "./causes.ts";
import { Counter, causeKey } from "./counter.ts";
import { type JourneyJob, travel } from "./job.ts";
import { Names } from "./names.ts";
import type { Subscription } from "./page/protocol.ts";
import type { PlannedApp } from "./plan.ts";
import type { Tabs } from "./tabs.ts";
import type { Observer, StepResult } from "./visit.ts";

export interface Reader {
  at: Subscription;
  cause: string;
  component: string;
  isIdle: boolean;
  holdsReader: boolean;
  /** Whether its own code names keys of the value that stayed, and none that changed. */
  needsOnlyUnchanged: boolean;
}

/** Trials are in the first tab. */
const firstOf = <Answer>(answers: Map<unknown, Answer | "gone" | "absent">): Answer | undefined => {
  const [answer] = answers.values();
  return answer === "gone" || answer === "absent" ? undefined : answer;
};

export interface Trial<Reading> {
  step?: StepResult<Reading>;
  /** How many of the subscriptions were found. */
  found: number;
  screen?: string[];
}

export class TrialVisits {
  readonly names = new Names();
  /** By step, from each plain visit. */
  private readonly screens: string[][][] = [];

  constructor(
    private readonly job: JourneyJob,
    private readonly app: PlannedApp,
    readonly cells: readonly Cell[],
  ) {}

  private route(last: number): { cells: readonly Cell[]; isWanted(cell: Cell): boolean } {
    return { cells: this.cells, isWanted: (cell) => cell === this.cells[last] };
  }

  private async noteScreen(index: number, tabs: Tabs): Promise<void> {
    const screen = firstOf(await tabs.ask("screen"));
    if (screen) this.screens[index] = [...(this.screens[index] ?? []), screen];
  }

  /** A plain visit. Gives each step's readers of the contexts that changed. */
  async scout(last: number): Promise<Reader[][]> {
    const readers: Reader[][] = [];
    let counter: Counter;
    const after = async (index: number, tabs: Tabs): Promise<void> => {
      await this.noteScreen(index, tabs);
      const document = counter.mainDocument;
      readers[index] = [];
      for (const { at, origin, component, isIdle, holdsReader } of (document &&
        firstOf(await tabs.ask("scouted"))) ??
        []) {
        const { changed, unchanged = [] } = document?.origins[origin] ?? {};
        const words = new Set(document?.sources[component]?.code?.split(/[^\w$]+/));
        readers[index].push({
          at,
          isIdle,
          holdsReader,
          cause: causeKey((await document?.causeAt(origin)) as Named),
          component: (await document?.componentAt(component))?.name ?? "",
          needsOnlyUnchanged:
            !changed?.some((key) => words.has(key)) && unchanged.some((key) => words.has(key)),
        });
      }
    };
    await travel(
      this.job,
      this.app,
      { ...this.route(last), before: (_, tabs) => tabs.ask("scout"), after },
      () => {
        counter = new Counter(this.names);
        return counter;
      },
    );
    return readers;
  }

  /** A visit that ends with the step `last`, without these subscriptions. With none, it is a plain one. */
  async play<Reading>(
    last: number,
    subscriptions: readonly Subscription[],
    observer: () => Observer<Reading>,
  ): Promise<Trial<Reading> & { steps: StepResult<Reading>[] }> {
    const trial: Trial<Reading> = { found: 0 };
    const { steps } = await travel(
      this.job,
      this.app,
      {
        ...this.route(last),
        // Every visit walks the tree before every step, so that the trial's is not the only warm one.
        before: async (index, tabs) => {
          trial.found =
            firstOf(await tabs.ask("unsubscribe", index === last ? subscriptions : []))?.found ?? 0;
        },
        after: async (index, tabs) => {
          if (subscriptions.length === 0) return this.noteScreen(index, tabs);
          const screen = firstOf(await tabs.ask("screen"));
          if (index === last) trial.screen = screen;
        },
      },
      observer,
    );
    return { ...trial, steps, step: steps[last] };
  }

  /** Whether plain visits end a step with the same elements, so that a trial can be held against them. */
  isSteady(index: number): boolean {
    const [first, ...others] = this.screens[index] ?? [];
    return others.some(({ length }) => length === first?.length);
  }

  /** Whatever differs between plain visits, such as an id or a clock, may differ here too. */
  isAsUsual(index: number, screen: readonly string[] | undefined): boolean {
    const [first, ...others] = (this.screens[index] ?? []).filter(({ length }) => length === screen?.length);
    return (
      !!first &&
      first.every((part, at) => part === screen?.[at] || others.some((other) => other[at] !== part))
    );
  }
}
