import { type ReactNode, useMemo } from "react";
import type { Memo } from "../../../core/memo.ts";
import { unique } from "../../../core/results/keys.ts";
import { summarize } from "../../../core/results/summary.ts";
import { Blocks } from "../../../report/blocks-view.tsx";
import { among, Choice, Entry, Tick, useSettings } from "../../../report/client/controls.tsx";
import type { Block } from "../../../report/document.ts";
import { inWords } from "../../../report/metric-labels.ts";
import { MEMO_WORDS } from "../../../report/names.ts";
import { memosIn, type View } from "../../../report/view.ts";
import type { Results } from "../../results.ts";
import { adviceDetails, advise, shortTable } from "../advice/advice.ts";
import { completed, timedOperations } from "../advice/question.ts";

/** The phones are those of Chrome's developer tools. */
const DEVICES: Record<string, string> = {
  1: "Like the measuring machine",
  4: "A mid-range phone (4 times slower)",
  6: "A low-end phone (6 times slower)",
};

type Key = "scenario" | "operation" | "size" | "rate" | "device" | "memo" | "transitions" | "server";

/** It considers every store of the run, whichever are chosen. */
export function Advisor({ results, view }: { results: Results; view: View }): ReactNode {
  const tables = useMemo(() => summarize(results), [results]);
  const [setting, change] = useSettings<Key>("advisor");
  const scenarios = unique(tables.map((table) => table.scenario)).filter(
    (id) => timedOperations(tables, id).length > 0,
  );
  const scenario = among(setting("scenario"), scenarios) ?? scenarios[0] ?? "";
  const operations = timedOperations(tables, scenario);
  const device = among(setting("device"), Object.keys(DEVICES)) ?? "1";
  const memos = memosIn(results);
  const usual = completed(tables, {
    scenario,
    operation: among(
      setting("operation"),
      operations.map(({ id }) => id),
    ),
    slowdown: Number(device),
    memo: among(setting("memo"), memos) ?? (view.memo === memos[0] ? undefined : view.memo),
    transitions: !!setting("transitions"),
    serverRendered: !!setting("server"),
  });
  const [size, rate] = [setting("size") ?? String(usual.size), setting("rate") ?? String(usual.rate)];
  const isValid = Number.isInteger(Number(size)) && Number(size) >= 1 && Number(rate) > 0;
  const question = { ...usual, size: Number(size), rate: Number(rate) };
  const advice = isValid ? advise({ tables, hydration: results.hydration }, question) : undefined;
  const worded = (blocks: Block[]): Block[] => inWords(blocks, results.stores, "scenarios");
  const tick = (label: string, key: Key): ReactNode => (
    <Tick
      label={label}
      isOn={!!setting(key)}
      onChange={(isOn) => change({ [key]: isOn ? "yes" : undefined })}
    />
  );

  return (
    <>
      <div className="controls">
        <Choice
          label="Kind of screen"
          value={scenario}
          choices={scenarios}
          labelOf={(id) => results.scenarios.find((one) => one.id === id)?.title}
          onChange={(id) => change({ scenario: id, operation: undefined, size: undefined })}
        />
        <Choice
          label="Operation"
          value={usual.operation}
          choices={operations.map(({ id }) => id)}
          labelOf={(id) => operations.find((one) => one.id === id)?.title}
          onChange={(operation) => change({ operation })}
        />
        <Entry label="Size" value={size} onChange={(typed) => change({ size: typed })} />
        <Entry label="Updates a second" value={rate} onChange={(typed) => change({ rate: typed })} />
        <Choice
          label="Device"
          value={device}
          choices={Object.keys(DEVICES)}
          labelOf={(id) => DEVICES[id]}
          onChange={(id) => change({ device: id })}
        />
        {memos.length > 1 && (
          <Choice
            label="Memoization"
            value={usual.memo ?? memos[0]}
            choices={memos}
            labelOf={(memo) => MEMO_WORDS[memo as Memo]}
            onChange={(memo) => change({ memo })}
          />
        )}
        {tick("Uses transitions", "transitions")}
        {tick("Rendered on a server", "server")}
      </div>
      <p role="status" className="advice">
        {advice?.summary ?? "Give a whole size of 1 or more, and a rate above 0."}
      </p>
      {advice && advice.options.length > 0 && (
        <Blocks
          blocks={[
            ...worded([shortTable(advice, results.stores)]),
            {
              type: "fold",
              title: "Every approach, with its interval",
              blocks: worded(adviceDetails(advice)),
            },
          ]}
        />
      )}
    </>
  );
}
