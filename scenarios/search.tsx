import { memo, type ReactNode, startTransition, useDeferredValue, useState } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState } from "../contracts/model.ts";
import { defineScenario, type Operation, type Probe } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, money, PRODUCTS, themed, times } from "./shared/layout.tsx";

type Mode = "at-once" | "transition" | "deferred";

/** Typed over and over, with Escape in between. A query that came back soon would let React skip its render. */
const PHRASE = "headphones";

function Result({ place, query }: { place: number; query: string }): ReactNode {
  "use memo";
  const name = `${PRODUCTS[place % PRODUCTS.length]} ${place + 1}`;
  return kit.result({
    name,
    price: money(99 + 37 * place),
    query,
    isMatch: name.toLowerCase().includes(query),
  });
}
const MemoizedResult = memo(Result);

// https://react.dev/reference/react/useDeferredValue#deferring-re-rendering-for-a-part-of-the-ui
function DeferredResult({ place, query }: { place: number; query: string }): ReactNode {
  return <MemoizedResult place={place} query={useDeferredValue(query)} />;
}

function RowView({ field = "", place, mode }: Props<"field", { place: number; mode: Mode }>): ReactNode {
  const Shown = mode === "deferred" ? DeferredResult : Result;
  return <Shown place={place} query={field} />;
}
const Row = connect({ name: "Row", reads: ["field"] }, RowView);

function ResultsView({ size, mode, drill }: Props<never, { size: number; mode: Mode }>): ReactNode {
  "use memo";
  return kit.cart(
    times(size, (place) => <Row key={place} id="query" place={place} mode={mode} drill={drill} />),
  );
}
const Results = connect({ name: "Results", renders: [Row] }, ResultsView);

// The box holds its own text, since a transition cannot control an input.
// https://react.dev/reference/react/useTransition#updating-an-input-in-a-transition-doesnt-work
function Box({ actions, mode }: Props<"actions", { mode: Mode }>): ReactNode {
  "use memo";
  const [text, setText] = useState("");
  function change(query: string): void {
    setText(query);
    if (mode === "transition") startTransition(() => actions.setFields({ query }));
    else actions.setFields({ query });
  }
  return (
    <search onKeyDown={({ key }) => key === "Escape" && change("")}>
      {kit.form(
        kit.field({ id: "search", label: "Search", value: text, isInvalid: false, onChange: change }),
      )}
    </search>
  );
}

function SearchView({ actions, mode }: Props<"actions", { mode: Mode }>): ReactNode {
  return <Box actions={actions} mode={mode} />;
}
const Search = connect({ name: "Search", reads: ["actions"] }, SearchView);

function ContentView({ field, size, drill }: Props<"field", { size: number }>): ReactNode {
  return (
    <>
      <Search mode={field as Mode} drill={drill} />
      <Results size={size} mode={field as Mode} drill={drill} />
    </>
  );
}
const Content = connect({ name: "Content", reads: ["field"], renders: [Search, Results] }, ContentView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return kit.page(<Header title="Products" drill={drill} />, <Content id="mode" size={size} drill={drill} />);
}

const typing = (mode: Mode, title: string): Operation => ({
  title,
  kind: "typing",
  step({ state: { fields } }) {
    const { query = "" } = fields;
    const letter = PHRASE[query.length];
    return {
      before: fields.mode === mode ? undefined : (actions) => actions.setFields({ mode }),
      trigger: { press: "#search", key: letter ?? "Escape" },
      change: (actions) => actions.setFields({ query: letter ? query + letter : "" }),
    };
  },
});

export default defineScenario({
  title: "Search box",
  sizeMeans: "rows",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Content] }, ScreenView)),
  initial: () => createState({ fields: { mode: "at-once", query: "" } }),
  expected(state, size) {
    const { query = "" } = state.fields;
    return [...expectedHeader(state), ["field", query], ...times(size, (): Probe => ["query", query])];
  },
  operations: {
    type: typing("at-once", "Type, and set the query at once"),
    "type-transition": typing("transition", "Type, and set the query in startTransition"),
    "type-deferred": typing("deferred", "Type, and read the query through useDeferredValue"),
  },
});
