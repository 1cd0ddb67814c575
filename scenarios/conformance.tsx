// The screen of `statebench check`: it shows every read, and has an operation for every action.
import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState, isInvalid, type Line } from "../contracts/model.ts";
import { type Change, defineScenario, type Operation, type Probe } from "../contracts/scenario-contract.ts";
import { expectedHeader, Header } from "./shared/layout.tsx";

const FIELDS = { first: "one", second: "", third: "three" };
const EXTRA: Line[] = [
  { id: "x1", name: "Kettle", price: 1999, quantity: 2 },
  { id: "x2", name: "Mug", price: 450, quantity: 4 },
];

const lineText = ({ id, name, price, quantity }: Readonly<Line>): string =>
  `${id} ${name} ${quantity} × ${price}`;

const Row = connect({ name: "Row", reads: ["line"] }, ({ line }: Props<"line">) => (
  <li data-probe="line">{line && lineText(line)}</li>
));

const Field = connect({ name: "Field", reads: ["field"] }, ({ field }: Props<"field">) => (
  <li data-probe="field">{field}</li>
));

function ScreenView({
  counter,
  errorCount,
  lineIds,
  drill,
}: Props<"counter" | "errorCount" | "lineIds", { size: number }>): ReactNode {
  return (
    <ul>
      {lineIds.map((id) => (
        <Row key={id} id={id} drill={drill} />
      ))}
      {Object.keys(FIELDS).map((id) => (
        <Field key={id} id={id} drill={drill} />
      ))}
      <li data-probe="counter">{counter}</li>
      <li data-probe="errorCount">{errorCount}</li>
      <li>
        <Header title="Conformance" drill={drill} />
      </li>
    </ul>
  );
}

const operation = (title: string, change: Change, after?: Change): Operation => ({
  title,
  step: () => ({ trigger: "outside", change, after }),
});

export default defineScenario({
  title: "Conformance",
  sizeMeans: "screens",
  Screen: connect(
    { name: "Screen", reads: ["counter", "errorCount", "lineIds"], renders: [Row, Field, Header] },
    ScreenView,
  ),
  // Nothing is at its default, so a store that ignores a part of `initial` shows it.
  initial: () =>
    createState({
      theme: "dark",
      session: { user: "member", locale: "fr-FR" },
      counter: 7,
      cart: [...createState().cart, { id: "p2", name: "Umbrella", price: 1250, quantity: 2 }],
      fields: { ...FIELDS },
    }),
  expected: (state) => [
    ...state.cart.map((line): Probe => ["line", lineText(line)]),
    ...Object.values(state.fields).map((value): Probe => ["field", value]),
    ["counter", String(state.counter)],
    ["errorCount", String(Object.values(state.fields).filter(isInvalid).length)],
    ...expectedHeader(state),
  ],
  operations: {
    mount: { title: "The initial state", kind: "mount" },
    toggleTheme: operation("toggleTheme", (actions) => actions.toggleTheme()),
    setUser: operation("setUser", (actions) => actions.setUser("admin")),
    setLocale: operation("setLocale", (actions) => actions.setLocale("de-DE")),
    increment: operation("increment", (actions) => actions.increment()),
    changeQuantity: operation("changeQuantity", (actions) => actions.changeQuantity(["p0", "p2"], 3)),
    "addLines and removeLine": operation(
      "addLines and removeLine",
      (actions) => actions.addLines(EXTRA),
      (actions) => {
        for (const { id } of EXTRA) actions.removeLine(id);
      },
    ),
    clearCart: operation(
      "clearCart",
      (actions) => actions.clearCart(),
      (actions) => actions.addLines(EXTRA),
    ),
    setFields: operation(
      "setFields",
      (actions) => actions.setFields({ first: "", third: "" }),
      (actions) => actions.setFields(FIELDS),
    ),
    "several actions in one event": operation("Several actions in one event", (actions) => {
      actions.increment();
      actions.increment();
      actions.changeQuantity(["p1"], 1);
      actions.changeQuantity(["p1"], 2);
    }),
  },
});
