import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState, type Line } from "../contracts/model.ts";
import { defineScenario, type Probe, type StepContext } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, money, PRODUCTS, themed, times } from "./shared/layout.tsx";

const GIFT_WRAP: Line = { id: "gift-wrap", name: "Gift wrap", price: 350, quantity: 1 };

const everyTenth = (size: number): string[] => times(Math.ceil(size / 10), (index) => `p${index * 10}`);
const subtotal = (line: Readonly<Line>): string => money(line.price * line.quantity);
const anyLine = ({ state, random }: StepContext): Line => ({
  ...(state.cart[random(state.cart.length)] as Line),
});

function RowView({ id, line, actions }: Props<"line" | "actions", { id: string }>): ReactNode {
  "use memo";
  if (!line) return null;
  return kit.cartRow({
    id,
    name: line.name,
    quantity: line.quantity,
    subtotal: subtotal(line),
    onAdd: (amount) => actions.changeQuantity([id], amount),
    onRemove: () => actions.removeLine(id),
  });
}
const Row = connect({ name: "Row", reads: ["line", "actions"] }, RowView);

function ListView({ lineIds, drill }: Props<"lineIds">): ReactNode {
  "use memo";
  return kit.cart(lineIds.map((id) => <Row key={id} id={id} drill={drill} />));
}
const List = connect({ name: "List", reads: ["lineIds"], renders: [Row] }, ListView);

function ToolbarView({ size, actions }: Props<"actions", { size: number }>): ReactNode {
  return kit.toolbar(
    <>
      {kit.button({ id: "add", text: "Add gift wrap", onClick: () => actions.addLines([GIFT_WRAP]) })}
      {kit.button({
        id: "restock",
        text: "One more of every tenth",
        onClick: () => actions.changeQuantity(everyTenth(size), 1),
      })}
      {kit.button({ id: "clear", text: "Empty the cart", onClick: () => actions.clearCart() })}
    </>,
  );
}
const Toolbar = connect({ name: "Toolbar", reads: ["actions"] }, ToolbarView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return kit.page(
    <Header title="Your cart" drill={drill} />,
    <>
      <Toolbar size={size} drill={drill} />
      <List drill={drill} />
    </>,
  );
}

export default defineScenario({
  title: "Shopping cart",
  sizeMeans: "lines",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Toolbar, List] }, ScreenView)),
  initial: (size, random) =>
    createState({
      cart: times(size, (index) => ({
        // As real keys are. V8 would copy a table of small whole numbers faster.
        id: `p${index}`,
        name: `${PRODUCTS[random(PRODUCTS.length)]} ${index + 1}`,
        price: 99 + random(9900),
        quantity: 1 + random(5),
      })),
    }),
  expected: (state) => [
    ...expectedHeader(state),
    ...state.cart.flatMap((line): Probe[] => [
      ["name", line.name],
      ["quantity", String(line.quantity)],
      ["subtotal", subtotal(line)],
    ]),
  ],
  operations: {
    mount: { title: "Create the state and show the cart", kind: "mount" },
    "update-quantity": {
      title: "Change the quantity of one line",
      step(context) {
        const { id } = anyLine(context);
        return { trigger: { click: `#${id} .more` }, change: (actions) => actions.changeQuantity([id], 1) };
      },
    },
    "update-many": {
      title: "Change the quantity of every tenth line",
      step: ({ size }) => ({
        trigger: { click: "#restock" },
        change: (actions) => actions.changeQuantity(everyTenth(size), 1),
      }),
    },
    "add-line": {
      title: "Append a line",
      step: () => ({
        trigger: { click: "#add" },
        change: (actions) => actions.addLines([GIFT_WRAP]),
        after: (actions) => actions.removeLine(GIFT_WRAP.id),
      }),
    },
    "remove-line": {
      title: "Remove a line",
      step(context) {
        const line = anyLine(context);
        return {
          trigger: { click: `#${line.id} .remove` },
          change: (actions) => actions.removeLine(line.id),
          after: (actions) => actions.addLines([line]),
        };
      },
    },
    clear: {
      title: "Empty the cart",
      step({ state }) {
        const lines = state.cart.map((line) => ({ ...line }));
        return {
          trigger: { click: "#clear" },
          change: (actions) => actions.clearCart(),
          after: (actions) => actions.addLines(lines),
        };
      },
    },
  },
});
