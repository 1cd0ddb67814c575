import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { type Actions, createState } from "../contracts/model.ts";
import { defineScenario, type Probe } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, themed, times } from "./shared/layout.tsx";

const READERS = 3;
const BURST = 100;

const increment = (actions: Actions): void => actions.increment();

function burst(actions: Actions): void {
  for (let i = 0; i < BURST; i++) actions.increment();
}

function CountView({ counter }: Props<"counter">): ReactNode {
  "use memo";
  return kit.badge({ probe: "count", text: counter });
}
const Count = connect({ name: "Count", reads: ["counter"] }, CountView);

function ControlsView({ actions }: Props<"actions">): ReactNode {
  return (
    <>
      {kit.button({ id: "increment", text: "Add 1", onClick: () => increment(actions) })}
      {kit.button({ id: "burst", text: "Add 1 a hundred times", onClick: () => burst(actions) })}
    </>
  );
}
const Controls = connect({ name: "Controls", reads: ["actions"] }, ControlsView);

function BystanderView({ user }: Props<"user">): ReactNode {
  "use memo";
  return kit.tile({ probe: "bystander", text: user });
}
const Bystander = connect({ name: "Bystander", reads: ["user"] }, BystanderView);

function BoardView({ size, drill }: Props<never, { size: number }>): ReactNode {
  "use memo";
  return kit.tiles(times(size, (index) => <Bystander key={index} drill={drill} />));
}
const Board = connect({ name: "Board", renders: [Bystander] }, BoardView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  const counts = times(READERS, (index) => <Count key={index} drill={drill} />);
  return kit.page(
    <Header title="Live counter" drill={drill} />,
    <>
      {kit.toolbar(
        <>
          <Controls drill={drill} />
          {counts}
        </>,
      )}
      <Board size={size} drill={drill} />
    </>,
  );
}

export default defineScenario({
  title: "Counter",
  sizeMeans: "other components",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Controls, Count, Board] }, ScreenView)),
  initial: () => createState(),
  expected: (state, size) => [
    ...expectedHeader(state),
    ...times(READERS, (): Probe => ["count", String(state.counter)]),
    ...times(size, (): Probe => ["bystander", state.session.user]),
  ],
  operations: {
    increment: {
      title: "Add one to the counter",
      step: () => ({ trigger: { click: "#increment" }, change: increment }),
    },
    burst: {
      title: "Add one, a hundred times in one event",
      step: () => ({ trigger: { click: "#burst" }, change: burst }),
    },
    stream: {
      title: "Add one, 60 times a second",
      kind: "stream",
      step: () => ({ trigger: "outside", change: increment }),
    },
  },
});
