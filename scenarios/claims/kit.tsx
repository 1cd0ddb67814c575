// What the experiments are built from.
import { type ComponentType, type ReactElement, type ReactNode, useState } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { times } from "../shared/layout.tsx";
import { MANY } from "./claim.ts";

/** The button that the harness clicks, and how often it has. `onClick` runs in the same event. */
export function useClicks(onClick?: () => void): [clicks: number, button: ReactElement] {
  const [clicks, setClicks] = useState(0);
  function click(): void {
    setClicks(clicks + 1);
    onClick?.();
  }
  return [
    clicks,
    <button key="go" type="button" id="go" data-probe="clicks" onClick={click}>
      {clicks}
    </button>,
  ];
}

/** Elements of a component. Made once, outside any render, they are like `children`: React can skip them. */
export function many(Component: ComponentType, count: number = MANY): ReactElement[] {
  return times(count, (key) => <Component key={key} />);
}

/** Lets the harness count and time a tree of its own, by putting it where a store's provider goes. */
export function variant(Experiment: () => ReactNode): Store {
  return { Provider: Experiment, bind: () => () => null };
}
