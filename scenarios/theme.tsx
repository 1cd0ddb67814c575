import type { ReactNode } from "react";
import { connect, type Props } from "./connect.ts";
import { createState } from "./model.ts";
import { defineScenario, type Probe } from "./scenario-contract.ts";
import { expectedHeader, Header, layoutCss, times } from "./shared/layout.tsx";

/** Children of each panel. A thousand leaves lie three panels deep. */
const FAN_OUT = 10;

function SwatchView({ theme }: Props<"theme">): ReactNode {
  return (
    <span className={`tile ${theme}`} data-probe="swatch">
      {theme}
    </span>
  );
}
const Swatch = connect({ name: "Swatch", reads: ["theme"] }, SwatchView);

function AvatarView({ user }: Props<"user">): ReactNode {
  return (
    <span className="tile" data-probe="avatar">
      {user}
    </span>
  );
}
const Avatar = connect({ name: "Avatar", reads: ["user"] }, AvatarView);

function SwitchView({ actions }: Props<"actions">): ReactNode {
  return (
    <button type="button" className="tile switch" onClick={() => actions.toggleTheme()}>
      Switch
    </button>
  );
}
const Switch = connect({ name: "Switch", reads: ["actions"] }, SwitchView);

function leaf(index: number, drill: unknown): ReactNode {
  const Leaf = index % 3 === 0 ? Swatch : index % 3 === 1 ? Avatar : Switch;
  return <Leaf key={index} drill={drill} />;
}

function PanelView({ from, count, drill }: Props<never, { from: number; count: number }>): ReactNode {
  if (count <= FAN_OUT) return <div className="tiles">{times(count, (i) => leaf(from + i, drill))}</div>;
  const share = Math.ceil(count / FAN_OUT);
  return (
    <section className="panel">
      {times(Math.ceil(count / share), (i) => (
        <Panel key={i} from={from + i * share} count={Math.min(share, count - i * share)} drill={drill} />
      ))}
    </section>
  );
}
const Panel = connect({ name: "Panel", renders: [Swatch, Avatar, Switch] }, PanelView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return (
    <div>
      <Header title="Dashboard" drill={drill} />
      <main>
        <div className="toolbar" id="toolbar">
          <Switch drill={drill} />
        </div>
        <Panel from={0} count={size} drill={drill} />
      </main>
    </div>
  );
}

export default defineScenario({
  title: "Themed dashboard",
  sizeMeans: "leaves",
  css: `${layoutCss} .panel { display: grid; gap: 4px; padding: 6px; border: 1px solid #ccd }`,
  Screen: connect({ name: "Screen", renders: [Header, Switch, Panel] }, ScreenView),
  initial: () => createState(),
  expected: (state, size) => [
    ...expectedHeader(state),
    ...times(size, (index) => index % 3).flatMap((kind): Probe[] =>
      kind === 0 ? [["swatch", state.theme]] : kind === 1 ? [["avatar", state.session.user]] : [],
    ),
  ],
  operations: {
    mount: { title: "Create the state and show the dashboard", kind: "mount" },
    toggle: {
      title: "Switch the theme, which a third of the leaves read",
      step: () => ({ trigger: { click: "#toolbar .switch" }, change: (actions) => actions.toggleTheme() }),
    },
    "parent-render": {
      title: "Render the provider's parent, with no change of state",
      step: () => ({ trigger: "parent" }),
    },
  },
});
