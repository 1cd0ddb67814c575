import type { ReactNode } from "react";
import { connect, type Props } from "./connect.ts";
import { type Actions, createState } from "./model.ts";
import { defineScenario, type Probe } from "./scenario-contract.ts";
import { expectedHeader, Header, layoutCss, times } from "./shared/layout.tsx";

const READERS = 3;
const BURST = 100;

const increment = (actions: Actions): void => actions.increment();

function burst(actions: Actions): void {
  for (let i = 0; i < BURST; i++) actions.increment();
}

function CountView({ counter }: Props<"counter">): ReactNode {
  return (
    <b className="badge" data-probe="count">
      {counter}
    </b>
  );
}
const Count = connect({ name: "Count", reads: ["counter"] }, CountView);

function ControlsView({ actions }: Props<"actions">): ReactNode {
  return (
    <>
      <button type="button" id="increment" onClick={() => increment(actions)}>
        Add 1
      </button>
      <button type="button" id="burst" onClick={() => burst(actions)}>
        Add 1 a hundred times
      </button>
    </>
  );
}
const Controls = connect({ name: "Controls", reads: ["actions"] }, ControlsView);

function BystanderView({ user }: Props<"user">): ReactNode {
  return (
    <li className="tile light" data-probe="bystander">
      {user}
    </li>
  );
}
const Bystander = connect({ name: "Bystander", reads: ["user"] }, BystanderView);

function BoardView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return (
    <ul className="tiles">
      {times(size, (index) => (
        <Bystander key={index} drill={drill} />
      ))}
    </ul>
  );
}
const Board = connect({ name: "Board", renders: [Bystander] }, BoardView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return (
    <div>
      <Header title="Live counter" drill={drill} />
      <main>
        <div className="toolbar">
          <Controls drill={drill} />
          {times(READERS, (index) => (
            <Count key={index} drill={drill} />
          ))}
        </div>
        <Board size={size} drill={drill} />
      </main>
    </div>
  );
}

export default defineScenario({
  title: "Counter among bystanders",
  sizeMeans: "bystanders",
  css: layoutCss,
  Screen: connect({ name: "Screen", renders: [Header, Controls, Count, Board] }, ScreenView),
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
