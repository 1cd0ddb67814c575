// An ordinary cart, with nothing of the harness in it. It shares only its markup with the cart scenario.
import { hasMemo, kit, size, store } from "virtual:cart";
import { createContext, memo, useContext, useReducer } from "react";
import { createRoot } from "react-dom/client";
import { create } from "zustand";

const money = (cents) => `$${(cents / 100).toFixed(2)}`;
const sumOf = (lines, part) => Object.values(lines).reduce((sum, line) => sum + part(line), 0);
const countOf = (lines) => sumOf(lines, (line) => line.quantity);
const totalOf = (lines) => sumOf(lines, (line) => line.quantity * line.price);
const oneMore = (lines, id) => ({ ...lines, [id]: { ...lines[id], quantity: lines[id].quantity + 1 } });

const ids = Array.from({ length: size }, (_, index) => `p${index}`);
const initial = Object.fromEntries(
  ids.map((id, index) => [id, { id, name: `Notebook ${index + 1}`, price: 99 + index, quantity: 1 }]),
);

function drawRow(line, add) {
  const subtotal = money(line.price * line.quantity);
  return kit.cartRow({ ...line, subtotal, onAdd: () => add(line.id), onRemove() {} });
}

const drawBadge = (count, total) =>
  kit.summary(
    <>
      <b>{count}</b> items <b>{money(total)}</b>
    </>,
  );

const useCart = create(() => ({ lines: initial }));
const addInStore = (id) => useCart.setState(({ lines }) => ({ lines: oneMore(lines, id) }));

function SelectingRow({ id }) {
  const line = useCart(({ lines }) => lines[id]);
  return drawRow(line, addInStore);
}

function SelectingBadge() {
  const count = useCart(({ lines }) => countOf(lines));
  const total = useCart(({ lines }) => totalOf(lines));
  return drawBadge(count, total);
}

const Lines = createContext();
const Add = createContext();

function Provider({ children }) {
  const [lines, add] = useReducer(oneMore, initial);
  return (
    <Add value={add}>
      <Lines value={lines}>{children}</Lines>
    </Add>
  );
}

function ReadingRow({ id }) {
  return drawRow(useContext(Lines)[id], useContext(Add));
}

function FedRow({ line }) {
  return drawRow(line, useContext(Add));
}

function ReadingBadge() {
  const lines = useContext(Lines);
  return drawBadge(countOf(lines), totalOf(lines));
}

const Plain = { zustand: SelectingRow, "context-split": ReadingRow, "context-props": FedRow }[store];
const Row = hasMemo ? memo(Plain) : Plain;

function ListOfIds() {
  return kit.cart(ids.map((id) => <Row key={id} id={id} />));
}

function ListOfLines() {
  return kit.cart(
    Object.values(useContext(Lines)).map((line) => (
      <Row key={line.id} id={line.id} line={store === "context-props" ? line : undefined} />
    )),
  );
}

const [Badge, List] = store === "zustand" ? [SelectingBadge, ListOfIds] : [ReadingBadge, ListOfLines];
const page = kit.page(kit.header({ theme: "light", title: "Your cart" }, null, <Badge />), <List />);
const { ThemeProvider } = kit;
const screen = ThemeProvider ? <ThemeProvider theme="light">{page}</ThemeProvider> : page;
document.getElementById("style").textContent = kit.css;
createRoot(document.getElementById("app")).render(
  store === "zustand" ? screen : <Provider>{screen}</Provider>,
);
