// An ordinary cart, with nothing of the harness in it. It shares only its markup with the cart scenario.
import { createContext, memo, useContext, useReducer } from "react";
import { createRoot } from "react-dom/client";
import { create } from "zustand";

const money = (cents) => `$${(cents / 100).toFixed(2)}`;
const sumOf = (lines, part) => Object.values(lines).reduce((sum, line) => sum + part(line), 0);
const countOf = (lines) => sumOf(lines, (line) => line.quantity);
const totalOf = (lines) => sumOf(lines, (line) => line.quantity * line.price);
const oneMore = (lines, id) => ({ ...lines, [id]: { ...lines[id], quantity: lines[id].quantity + 1 } });

function drawRow(kit, line, add) {
  const subtotal = money(line.price * line.quantity);
  return kit.cartRow({ ...line, subtotal, onAdd: () => add(line.id), onRemove() {} });
}

const drawBadge = (kit, count, total) =>
  kit.summary(
    <>
      <b>{count}</b> items <b>{money(total)}</b>
    </>,
  );

function withZustand(kit, initial) {
  const ids = Object.keys(initial);
  const useCart = create(() => ({ lines: initial }));
  const add = (id) => useCart.setState(({ lines }) => ({ lines: oneMore(lines, id) }));
  function Row({ id }) {
    const line = useCart(({ lines }) => lines[id]);
    return drawRow(kit, line, add);
  }
  function Badge() {
    const count = useCart(({ lines }) => countOf(lines));
    const total = useCart(({ lines }) => totalOf(lines));
    return drawBadge(kit, count, total);
  }
  const List = () => kit.cart(ids.map((id) => <Row key={id} id={id} />));
  return { Provider: ({ children }) => children, Badge, List };
}

function withContext(kit, initial, rowsRead) {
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
  const ReadingRow = memo(({ id }) => drawRow(kit, useContext(Lines)[id], useContext(Add)));
  const FedRow = memo(({ line }) => drawRow(kit, line, useContext(Add)));
  function Badge() {
    const lines = useContext(Lines);
    return drawBadge(kit, countOf(lines), totalOf(lines));
  }
  function List() {
    const lines = Object.values(useContext(Lines));
    return kit.cart(
      lines.map((line) =>
        rowsRead ? <ReadingRow key={line.id} id={line.id} /> : <FedRow key={line.id} line={line} />,
      ),
    );
  }
  return { Provider, Badge, List };
}

export function showCart(kit, store, size) {
  const lines = Array.from({ length: size }, (_, index) => ({
    id: `p${index}`,
    name: `Notebook ${index + 1}`,
    price: 99 + index,
    quantity: 1,
  }));
  const initial = Object.fromEntries(lines.map((line) => [line.id, line]));
  const { Provider, Badge, List } =
    store === "zustand" ? withZustand(kit, initial) : withContext(kit, initial, store === "context-split");
  const page = kit.page(kit.header({ theme: "light", title: "Your cart" }, null, <Badge />), <List />);
  const { ThemeProvider } = kit;
  document.getElementById("style").textContent = kit.css;
  createRoot(document.getElementById("app")).render(
    <Provider>{ThemeProvider ? <ThemeProvider theme="light">{page}</ThemeProvider> : page}</Provider>,
  );
}
