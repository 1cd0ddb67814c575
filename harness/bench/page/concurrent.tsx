import scenario, { READERS, watcher } from "../../../scenarios/concurrent.tsx";
import { createApp } from "./app.tsx";
import { timeTask } from "./clock/clock.ts";
import { runTask } from "./clock/tasks.ts";
import { expose } from "./failures.ts";
import type { PageContents } from "./measure.ts";
import type { Observation, Script } from "./protocol.ts";

/** Early enough that most readers are still to render. */
const INTERFERE_AT = 3;

const click = (id: string): void => document.getElementById(id)?.click();

export function start({ store }: PageContents): void {
  const app = createApp(store, scenario, READERS, 0);

  /** Plays a script, and records each screen in the order in which it appeared. Nothing waits on a clock. */
  async function observe({ setUp, first, during }: Script): Promise<Observation[]> {
    await timeTask(await app.prepareMount());
    app.check("the mount");
    if (setUp) await timeTask(() => click(setUp));

    const screens: Observation[] = [];
    const observer = new MutationObserver(() => {
      const values = Array.from(app.container.querySelectorAll(".reader"), ({ textContent }) =>
        Number(textContent),
      );
      screens.push({ values, clicks: Number(document.getElementById("clicks")?.textContent) });
    });
    observer.observe(app.container, { subtree: true, childList: true, characterData: true });

    let renders = 0;
    watcher.onRender = () => {
      // The task runs when React next yields: in mid-render if it can, and after the commit if it cannot.
      if (++renders === INTERFERE_AT) runTask(() => click(during));
    };
    await timeTask(() => click(first));
    watcher.onRender = () => {};
    observer.disconnect();
    return screens;
  }

  expose({ observe });
}
