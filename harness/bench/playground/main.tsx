/// <reference types="vite/client" />
import "./playground.css";
import { type ReactNode, type Ref, useImperativeHandle, useRef, useState } from "react";
import { createRoot } from "react-dom/client";
import { builtInScenarios } from "../../../scenarios/catalog.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { Choice } from "../../report/client/controls.tsx";
import { formatCount, listOf, plural } from "../../report/format.ts";
import type { Reply, StepCounts } from "../page/protocol.ts";

const DEFAULTS = { left: "context-naive", right: "zustand", scenario: "cart", size: "12" };

const CHOICES: Record<keyof typeof DEFAULTS, string[]> = {
  left: storeCatalog.map(({ id }) => id),
  right: storeCatalog.map(({ id }) => id),
  scenario: builtInScenarios.map(({ id }) => id),
  size: ["12", "100", "1000"],
};

function chosenInAddress(): typeof DEFAULTS {
  const named = [...new URLSearchParams(location.search)].filter(
    ([key, value]) => Object.hasOwn(CHOICES, key) && CHOICES[key as keyof typeof DEFAULTS].includes(value),
  );
  return { ...DEFAULTS, ...Object.fromEntries(named) };
}

type Perform = (operation: string) => void;
type SideWindow = Window & { statebench?(method: string, args: string[]): Promise<Reply<StepCounts>> };

function Side({ store, address, ref }: { store: string; address: string; ref: Ref<Perform> }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [last, setLast] = useState<StepCounts>();
  const [total, setTotal] = useState(0);
  const [problem, setProblem] = useState("");
  const rendersOf = ({ rendersBy }: StepCounts): number =>
    Object.values(rendersBy).reduce((sum, count) => sum + count, 0);

  // A screen takes one step at a time, so clicks wait their turn, and the first waits for the mount.
  const [queue] = useState(() => {
    let open = (): void => {};
    const last = new Promise<void>((resolve) => {
      open = resolve;
    });
    return { open, last };
  });

  async function call(method: string, ...args: string[]): Promise<void> {
    const reply = await (frame.current?.contentWindow as SideWindow | null)?.statebench?.(method, args);
    if (!reply || "failure" in reply)
      return setProblem(reply?.failure.message ?? "This store has not loaded.");
    setProblem("");
    setLast(reply.value);
    setTotal((sum) => sum + rendersOf(reply.value));
  }
  useImperativeHandle(ref, () => (operation) => {
    queue.last = queue.last.then(() => call("perform", operation));
  });

  return (
    <>
      <div className="counts" role="status">
        <p className="verdict">
          {last
            ? `${plural(rendersOf(last), "render")}, ${plural(last.commits, "commit")}`
            : problem
              ? "Failed"
              : "Building…"}
        </p>
        <p className={problem ? "failed" : "hint"}>
          {problem ||
            (last &&
              `${formatCount(total)} in all. ${listOf(
                Object.entries(last.rendersBy)
                  .sort(([, a], [, b]) => b - a)
                  .map(([name, count]) => `${name} ${formatCount(count)}`),
                7,
              )}`)}
        </p>
      </div>
      <iframe ref={frame} title={store} src={address} onLoad={() => call("mount").then(queue.open)} />
    </>
  );
}

function Playground(): ReactNode {
  const [chosen, setChosen] = useState(chosenInAddress);
  const sides = { left: useRef<Perform>(null), right: useRef<Perform>(null) };
  const { scenario, size } = chosen;
  const operations = Object.entries(
    builtInScenarios.find(({ id }) => id === scenario)?.scenario.operations ?? {},
  );
  const choice = (label: string, key: keyof typeof DEFAULTS): ReactNode => (
    <Choice
      label={label}
      value={chosen[key]}
      choices={CHOICES[key]}
      onChange={(value) => {
        setChosen({ ...chosen, [key]: value });
        history.replaceState(null, "", `?${new URLSearchParams({ ...chosen, [key]: value })}`);
      }}
    />
  );

  return (
    <>
      <h1>statebench playground</h1>
      <p className="hint">
        The buttons below play a step on both sides, so the screens' own are switched off. Each component that
        renders flashes orange.
      </p>
      <div className="controls">
        {choice("Scenario", "scenario")}
        {choice("Size", "size")}
      </div>
      <div className="controls">
        {operations.map(([id, { title }]) => (
          <button
            key={id}
            type="button"
            id={id}
            title={title}
            onClick={() => {
              for (const side of Object.values(sides)) side.current?.(id);
            }}
          >
            {id}
          </button>
        ))}
      </div>
      <div className="cards">
        {(["left", "right"] as const).map((side) => (
          <section key={side} className="card" id={side}>
            <div className="controls">{choice(`Store on the ${side}`, side)}</div>
            <Side
              key={Object.values(chosen).join()}
              ref={sides[side]}
              store={chosen[side]}
              address={`/side/${chosen[side]}/${scenario}/?size=${size}`}
            />
          </section>
        ))}
      </div>
    </>
  );
}

createRoot(document.getElementById("playground") as HTMLElement).render(<Playground />);
