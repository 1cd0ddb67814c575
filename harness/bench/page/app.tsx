import { type ReactNode, useState } from "react";
import { createRoot, type Root as ReactRoot } from "react-dom/client";
import { connect, type Props } from "../../../contracts/connect.ts";
import { type Actions, type AppState, createState } from "../../../contracts/model.ts";
import { referenceActions } from "../../../contracts/reference-model.ts";
import type { Change, Scenario } from "../../../contracts/scenario-contract.ts";
import type { Store } from "../../../contracts/store-contract.ts";
import { seededRandom } from "../../core/support/random.ts";
import { timeTask } from "./clock/clock.ts";
import { throwUncaught } from "./failures.ts";
import { callScenario, checkProbes, checkState } from "./mistakes.ts";
import { checkScreen } from "./screen-check.ts";

export const PARENT_BUTTON = "#statebench-parent";

/** A scenario on a store, with the reference model beside it. */
export interface App {
  scenario: Scenario;
  size: number;
  container: HTMLElement;
  /** The reference model's state. */
  state(): AppState;
  /** Does the untimed part of a mount, and returns the timed part. */
  prepareMount(): Promise<() => void>;
  unmount(): Promise<void>;
  toStore(change: Change): void;
  toModel(change: Change): void;
  check(step: string): void;
  /** Whether that check would pass. */
  isRight(): boolean;
}

export function createApp(store: Store, scenario: Scenario, size: number, seed: number): App {
  const container = document.getElementById("app") as HTMLElement;
  const pristine = checkState(callScenario("initial()", () => scenario.initial(size, seededRandom(seed))));
  const { Screen } = scenario;
  const { Provider } = store;
  let state = structuredClone(pristine);
  let root: ReactRoot | undefined;
  let actions: Actions | undefined;

  // Some stores' actions exist only inside React, so code outside gets them as an app's socket would.
  function FeedView(props: Props<"actions">): ReactNode {
    return (
      <i
        hidden
        ref={() => {
          actions = props.actions;
        }}
      />
    );
  }
  const Feed = connect({ name: "Feed", reads: ["actions"] }, FeedView);

  const Shell = connect({ name: "App", renders: [Screen, Feed] }, ({ drill }: Props) => (
    <>
      <Screen size={size} drill={drill} />
      <Feed drill={drill} />
    </>
  ));

  function Root({ initial }: { initial: AppState }): ReactNode {
    const [, setRenders] = useState(0);
    return (
      <>
        <button type="button" hidden id={PARENT_BUTTON.slice(1)} onClick={() => setRenders((n) => n + 1)} />
        {Provider ? (
          <Provider initial={initial}>
            <Shell />
          </Provider>
        ) : (
          <Shell />
        )}
      </>
    );
  }

  async function unmount(): Promise<void> {
    if (!root) return;
    await timeTask(() => root?.unmount());
    root = undefined;
    actions = undefined;
    // Or the next mount would be charged for discarding this one's module-level state.
    await timeTask(() => store.load?.(createState()));
  }

  return {
    scenario,
    size,
    container,
    state: () => state,
    async prepareMount() {
      await unmount();
      state = structuredClone(pristine);
      const initial = structuredClone(pristine);
      const fresh = createRoot(container);
      root = fresh;
      return () => {
        store.load?.(initial);
        fresh.render(<Root initial={initial} />);
      };
    },
    unmount,
    toStore(change) {
      if (!actions) throw new Error("The store gave its views no actions");
      change(actions);
    },
    toModel: (change) => callScenario("A step's change", () => change(referenceActions(state))),
    check(step) {
      throwUncaught();
      checkScreen(
        container,
        checkProbes(callScenario("expected()", () => scenario.expected(state, size))),
        step,
      );
    },
    isRight() {
      try {
        this.check("");
        return true;
      } catch {
        return false;
      }
    },
  };
}
