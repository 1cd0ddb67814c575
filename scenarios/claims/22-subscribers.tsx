import { memo, type ReactNode } from "react";
import { create } from "zustand";
import type { Store } from "../../contracts/store-contract.ts";
import { context, control, defineClaim, NONE, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const useStore = create(() => ({ count: 0, name: "same" }));
const Subscriber = (): ReactNode => <i>{useStore((state) => state.name)}</i>;
const Subscribers = memo(({ count }: { count: number }) => <div>{many(Subscriber, count)}</div>);

const withSubscribers = (count: number): Store =>
  variant(() => {
    const [, button] = useClicks(() => useStore.setState((state) => ({ count: state.count + 1 })));
    return (
      <>
        {button}
        <Subscribers count={count} />
      </>
    );
  });
export const Few = withSubscribers(100);
export const Many = withSubscribers(10_000);

export default defineClaim(
  "In a store with selectors, the number of subscribers does not change what an update costs.",
  [
    test("10,000 Zustand subscribers: time over 100", { atMost: 1.25 }, (bench) =>
      bench.ratio("Many", "Few"),
    ),
    control("those subscribers: renders", NONE, (bench) => bench.renders("Many", "Subscriber")),
    context("10,000 subscribers: ms", (bench) => bench.ms("Many")),
  ],
);
