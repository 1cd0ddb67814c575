// The screen of `statebench concurrent`: slow components that all read the quantity of one line.
import { memo, type ReactNode, useDeferredValue, useState, useTransition } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState } from "../contracts/model.ts";
import { defineScenario } from "../contracts/scenario-contract.ts";
import { times } from "./shared/layout.tsx";

export const READERS = 10;
export const START = 100;
export const IN_TRANSITION = 10;
export const URGENT = 1;

/** Longer than React's 5 ms slice, so a render that can yield does so after every reader. */
const SLOW_MS = 6;
const ID = "p0";

/** Told of each slow render as it happens, so that events can be placed in the middle of a render. */
export const watcher = { onRender(): void {} };

function Slow({ value }: { value: number | undefined }): ReactNode {
  "use no memo";
  watcher.onRender();
  const end = performance.now() + SLOW_MS;
  while (performance.now() < end);
  return <li className="reader">{value}</li>;
}
const MemoizedSlow = memo(Slow);

function Deferred({ value }: { value: number | undefined }): ReactNode {
  return <MemoizedSlow value={useDeferredValue(value)} />;
}

function ReaderView({ line, isDeferred }: Props<"line", { isDeferred: boolean }>): ReactNode {
  "use no memo";
  // The subscriber itself is slow, so a call that React discards takes time too, as it would in an app.
  return isDeferred ? <Deferred value={line?.quantity} /> : Slow({ value: line?.quantity });
}
const Reader = connect({ name: "Reader", reads: ["line"] }, ReaderView);

function Controls({ actions, drill }: Props<"actions">): ReactNode {
  const [mode, setMode] = useState<"plain" | "deferred">();
  const [clicks, setClicks] = useState(0);
  const [, startTransition] = useTransition();
  const handlers = {
    "show-plain": () => startTransition(() => setMode("plain")),
    "show-deferred": () => startTransition(() => setMode("deferred")),
    transition: () => startTransition(() => actions.changeQuantity([ID], IN_TRANSITION)),
    update: () => actions.changeQuantity([ID], IN_TRANSITION),
    urgent: () => actions.changeQuantity([ID], URGENT),
    unrelated: () => setClicks((count) => count + 1),
  };
  return (
    <main>
      <h1 data-probe="title">Concurrent rendering</h1>
      {Object.entries(handlers).map(([id, onClick]) => (
        <button key={id} id={id} type="button" onClick={onClick}>
          {id}
        </button>
      ))}
      <output id="clicks">{clicks}</output>
      <ul>
        {mode &&
          times(READERS, (key) => (
            <Reader key={key} id={ID} isDeferred={mode === "deferred"} drill={drill} />
          ))}
      </ul>
    </main>
  );
}

export default defineScenario({
  title: "Concurrent rendering",
  sizeMeans: "readers",
  Screen: connect(
    { name: "Screen", reads: ["actions"], renders: [Reader] },
    (props: Props<"actions", { size: number }>) => <Controls {...props} />,
  ),
  initial: () => createState({ cart: [{ id: ID, name: "Lamp", price: 100, quantity: START }] }),
  expected: () => [["title", "Concurrent rendering"]],
  operations: {},
});
