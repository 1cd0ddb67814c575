import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState } from "../contracts/model.ts";
import { defineScenario, type Probe } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, themed, times } from "./shared/layout.tsx";

/** Children of each panel. A thousand leaves lie three panels deep. */
const FAN_OUT = 10;

function SwatchView({ theme }: Props<"theme">): ReactNode {
  "use memo";
  return kit.chip({ probe: "swatch", text: theme }, theme);
}
const Swatch = connect({ name: "Swatch", reads: ["theme"] }, SwatchView);

function AvatarView({ user }: Props<"user">): ReactNode {
  "use memo";
  return kit.chip({ probe: "avatar", text: user });
}
const Avatar = connect({ name: "Avatar", reads: ["user"] }, AvatarView);

function SwitchView({ actions }: Props<"actions">): ReactNode {
  "use memo";
  return kit.switchButton(() => actions.toggleTheme());
}
const Switch = connect({ name: "Switch", reads: ["actions"] }, SwitchView);

function leaf(index: number, drill: unknown): ReactNode {
  const Leaf = index % 3 === 0 ? Swatch : index % 3 === 1 ? Avatar : Switch;
  return <Leaf key={index} drill={drill} />;
}

function PanelView({ from, count, drill }: Props<never, { from: number; count: number }>): ReactNode {
  "use memo";
  if (count <= FAN_OUT) return kit.group(times(count, (i) => leaf(from + i, drill)));
  const share = Math.ceil(count / FAN_OUT);
  return kit.panel(
    times(Math.ceil(count / share), (i) => (
      <Panel key={i} from={from + i * share} count={Math.min(share, count - i * share)} drill={drill} />
    )),
  );
}
const Panel = connect({ name: "Panel", renders: [Swatch, Avatar, Switch] }, PanelView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return kit.page(
    <Header title="Dashboard" drill={drill} />,
    <>
      {kit.toolbar(<Switch drill={drill} />, "toolbar")}
      <Panel from={0} count={size} drill={drill} />
    </>,
  );
}

export default defineScenario({
  title: "Theme toggle",
  sizeMeans: "components",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Switch, Panel] }, ScreenView)),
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
      title: "Switch the theme, which a third of the components read",
      step: () => ({ trigger: { click: "#toolbar .switch" }, change: (actions) => actions.toggleTheme() }),
    },
    "parent-render": {
      title: "Render the provider's parent, with no change of state",
      step: () => ({ trigger: "parent" }),
    },
  },
});
