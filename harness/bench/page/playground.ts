// One side of the playground: a screen whose components flash as they render.

import type { Operation, Scenario } from "../../../contracts/scenario-contract.ts";
import { walkCommit } from "../../core/page/commits.ts";
import { type Fiber, PERFORMED_WORK } from "../../core/page/fiber.ts";
import { seededRandom } from "../../core/support/random.ts";
import { createApp } from "./app.tsx";
import { commitListeners, takeCounts } from "./counters.ts";
import { expose } from "./failures.ts";
import type { PageContents } from "./measure.ts";
import type { StepCounts } from "./protocol.ts";
import { prepareStep, type ReadyStep } from "./steps.ts";
import { timeUpdate } from "./update.ts";

function flash(fiber: Fiber): void {
  if (fiber.stateNode instanceof Element) {
    const outline = (outlineColor: string): Keyframe => ({
      outlineStyle: "solid",
      outlineWidth: "2px",
      outlineOffset: "-2px",
      outlineColor,
    });
    fiber.stateNode.animate([outline("#ff5a1f"), outline("transparent")], 900);
  } else for (let child = fiber.child; child; child = child.sibling) flash(child);
}

/** Scrolls to the row that changed: the one among the most siblings. The page around this frame stays where it is. */
function bringIntoView(changes: readonly MutationRecord[]): void {
  const changed = changes.map(
    ({ target, addedNodes, nextSibling, previousSibling }) =>
      addedNodes[0] ?? nextSibling ?? previousSibling ?? target,
  );
  const around = (node: Node | null): Element[] =>
    node ? [...(node instanceof Element ? [node] : []), ...around(node.parentNode)] : [];
  const siblingsOf = (element: Element): number => element.parentElement?.childElementCount ?? 0;
  const rows = [...new Set(changed.filter(({ isConnected }) => isConnected).flatMap(around))];
  const most = Math.max(0, ...rows.map(siblingsOf));
  const { top = 0, bottom = 0 } = rows.find((row) => siblingsOf(row) === most)?.getBoundingClientRect() ?? {};
  if (top < 0 || bottom > innerHeight) scrollBy(0, top - innerHeight / 2);
}

/** Only the playground's own buttons drive a screen, so that both sides get the same steps. */
const INERT = "button, input { opacity: 0.45 } html { cursor: not-allowed }";

export function start({ store, scenarios }: PageContents): void {
  const scenario = Object.values(scenarios)[0] as Scenario;
  const app = createApp(store, scenario, Number(new URLSearchParams(location.search).get("size")), 1);
  const random = seededRandom(1);
  (document.getElementById("style") as HTMLElement).textContent = `${scenario.css ?? ""} ${INERT}`;
  document.body.inert = true;

  let isMeasured = false;
  let last: ReadyStep | undefined;
  commitListeners.push((root) =>
    walkCommit(root, undefined, {
      enter: (fiber) => void (isMeasured && fiber.flags & PERFORMED_WORK && flash(fiber)),
    }),
  );

  async function show(trigger: () => void): Promise<StepCounts> {
    takeCounts();
    isMeasured = true;
    await timeUpdate(trigger);
    isMeasured = false;
    return takeCounts();
  }

  expose({
    mount: async () => show(await app.prepareMount()),
    async perform(operation: string) {
      // Put off until now, so that a step's effect stays on the screen.
      await last?.cleanUp();
      last = await prepareStep(app, scenario.operations[operation] as Operation, random);
      const changes: MutationRecord[] = [];
      const observer = new MutationObserver((records) => changes.push(...records));
      observer.observe(app.container, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
      const counts = await show(last.trigger).finally(() => observer.disconnect());
      bringIntoView(changes);
      last.record();
      app.check(operation);
      return counts;
    },
  });
}
