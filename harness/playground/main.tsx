/// <reference types="vite/client" />
import "./playground.css";
import { type ReactNode, type Ref, useImperativeHandle, useRef, useState } from "react";
import { createRoot } from "react-dom/client";
import { builtInScenarios } from "../../scenarios/catalog.ts";
import { storeCatalog } from "../../stores/catalog.ts";
import type { Reply, StepCounts } from "../page/protocol.ts";
import { Choice } from "../report/client/controls.tsx";
import { formatCount, plural } from "../report/format.ts";

const DEFAULTS = { left: "context-naive", right: "zustand", scenario: "cart", size: "12" };

type Perform = (operation: string) => Promise<void>;
type SideWindow = Window & { statebench?(method: string, args: string[]): Promise<Reply<StepCounts>> };

function Side({ store, address, ref }: { store: string; address: string; ref: Ref<Perform> }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [last, setLast] = useState<StepCounts>();
  const [total, setTotal] = useState(0);
  const [problem, setProblem] = useState("");
  const rendersOf = ({ rendersBy }: StepCounts): number =>
    Object.values(rendersBy).reduce((sum, count) => sum + count, 0);

  async function call(method: string, ...args: string[]): Promise<void> {
    const reply = await (frame.current?.contentWindow as SideWindow | null)?.statebench?.(method, args);
    if (!reply || "failure" in reply)
      return setProblem(reply?.failure.message ?? "This store has not loaded.");
    setProblem("");
    setLast(reply.value);
    setTotal((sum) => sum + rendersOf(reply.value));
  }
  useImperativeHandle(ref, () => (operation) => call("perform", operation));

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
              `${formatCount(total)} in all. ${Object.entries(last.rendersBy)
                .map(([name, count]) => `${name} ${count}`)
                .join(", ")}`)}
        </p>
      </div>
      <iframe
        ref={frame}
        title={store}
        src={address}
        onLoad={({ currentTarget }) => {
          // Only the buttons above drive a screen, so that both sides get the same steps.
          currentTarget.contentDocument?.body.setAttribute("inert", "");
          void call("mount");
        }}
      />
    </>
  );
}

function Playground(): ReactNode {
  const [chosen, setChosen] = useState(DEFAULTS);
  const sides = { left: useRef<Perform>(null), right: useRef<Perform>(null) };
  const { scenario, size } = chosen;
  const operations = Object.entries(
    builtInScenarios.find(({ id }) => id === scenario)?.scenario.operations ?? {},
  );
  const choice = (label: string, key: keyof typeof DEFAULTS, choices: string[]): ReactNode => (
    <Choice
      label={label}
      value={chosen[key]}
      choices={choices}
      onChange={(value) => setChosen({ ...chosen, [key]: value })}
    />
  );

  return (
    <>
      <h1>statebench playground</h1>
      <p className="hint">An operation plays on both sides. Each component that renders flashes orange.</p>
      <div className="controls">
        {choice(
          "Scenario",
          "scenario",
          builtInScenarios.map(({ id }) => id),
        )}
        {choice("Size", "size", ["12", "100", "1000"])}
      </div>
      <div className="controls">
        {operations.map(([id, { title }]) => (
          <button
            key={id}
            type="button"
            id={id}
            title={title}
            onClick={() => Promise.all(Object.values(sides).map((side) => side.current?.(id)))}
          >
            {id}
          </button>
        ))}
      </div>
      <div className="cards">
        {(["left", "right"] as const).map((side) => (
          <section key={side} className="card" id={side}>
            <div className="controls">
              {choice(
                `Store on the ${side}`,
                side,
                storeCatalog.map(({ id }) => id),
              )}
            </div>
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
