// An app whose renders can be worked out from its source, on React 17, 18 and 19.
import {
  Component,
  createContext,
  forwardRef,
  lazy,
  memo,
  Suspense,
  useContext,
  useMemo,
  useState,
} from "react";
import { createPortal } from "react-dom";
import { useSyncExternalStore } from "use-sync-external-store/shim";

const flags = new URLSearchParams(location.search);
const ids = Array.from({ length: Number(flags.get("rows") ?? 5) }, (_, id) => id);

const Selection = createContext();
Selection.displayName = "Selection";
const Tone = createContext();

function Label({ text }) {
  return <span>{text}</span>;
}

const Row = memo(function Row({ id }) {
  const { selected, select } = useContext(Selection);
  return (
    <li className={selected === id ? "selected" : ""}>
      <button type="button" id={`row${id}`} onClick={() => select(id)}>
        <Label text={`Row ${id}`} />
      </button>
    </li>
  );
});

const Table = memo(() => (
  <ul>
    {ids.map((id) => (
      <Row key={id} id={id} />
    ))}
  </ul>
));

function Selector({ children }) {
  const [selected, select] = useState(-1);
  const value = useMemo(() => ({ selected, select }), [selected]);
  return <Selection.Provider value={value}>{children}</Selection.Provider>;
}

function ToneProvider({ children }) {
  const [tone, setTone] = useState("soft");
  return (
    <Tone.Provider value={tone}>
      <button type="button" id="tone" onClick={() => setTone("loud")}>
        Tone
      </button>
      {children}
    </Tone.Provider>
  );
}

class Banner extends Component {
  static contextType = Tone;
  state = { clicks: 0 };
  render() {
    return (
      <button type="button" id="banner" title={this.context} onClick={() => this.setState({ clicks: 1 })}>
        {this.state.clicks}
      </button>
    );
  }
}

let stock = 0;
const listeners = new Set();
const subscribe = (listener) => listeners.add(listener) && (() => listeners.delete(listener));
const getStock = () => stock;
function setStock(next) {
  stock = next;
  for (const listener of listeners) listener();
}

const Stock = forwardRef((_props, ref) => {
  const value = useSyncExternalStore(subscribe, getStock);
  return createPortal(
    <output id={`stock${value}`} ref={ref}>
      {value}
    </output>,
    document.body,
  );
});

const Details = lazy(() => import("./details.jsx"));

function Folder() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" id="fold" onClick={() => setOpen(!isOpen)}>
        Fold
      </button>
      <Suspense fallback="Loading">{isOpen && <Details />}</Suspense>
    </>
  );
}

function Search() {
  const [text, setText] = useState("");
  return <input id="search" type="password" value={text} onChange={({ target }) => setText(target.value)} />;
}

const ACTIONS = {
  // A debounce, and then a request.
  fetch: () =>
    setTimeout(
      () =>
        fetch("/slow")
          .then((response) => response.text())
          .then(() => setStock(1)),
      200,
    ),
  tick: () => setInterval(() => setStock(stock + 1), 100),
  crash() {
    throw new Error(`No user with the password ${document.getElementById("search").value}`);
  },
};

export function App() {
  const [, setRefreshes] = useState(0);
  return (
    <main>
      <button type="button" id="refresh" onClick={() => setRefreshes((count) => count + 1)}>
        Refresh
      </button>
      {Object.entries(ACTIONS).map(([id, onClick]) => (
        <button key={id} type="button" id={id} onClick={onClick}>
          {id}
        </button>
      ))}
      <a id="leave" href="/orders/7">
        Leave
      </a>
      <Search />
      <ToneProvider>
        <Banner />
      </ToneProvider>
      <Stock />
      <Folder />
      <Selector>
        <Table />
      </Selector>
    </main>
  );
}

// For the calibration: each click works for this long.
addEventListener("click", () => {
  for (const end = performance.now() + Number(flags.get("wait")); performance.now() < end; );
});
