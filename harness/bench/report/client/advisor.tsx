import { type ReactNode, useState } from "react";
import { unique } from "../../../core/results/keys.ts";
import { Choice, Entry } from "../../../report/client/controls.tsx";
import { tableInWords } from "../../../report/metric-labels.ts";
import { TableView } from "../../../report/table-view.tsx";
import { mainOperation } from "../../plan/main-operation.ts";
import type { Table } from "../../results.ts";
import { adviceTable, advise } from "../advice.ts";
import { usualSize } from "../headlines.ts";

export function Advisor({ tables }: { tables: Table[] }): ReactNode {
  const scenarios = unique(tables.map(({ scenario }) => scenario));
  const [scenario, setScenario] = useState(scenarios[0] ?? "");
  const [chosen, setChosen] = useState("");
  const [size, setSize] = useState(String(usualSize(tables.filter((table) => table.scenario === scenario))));
  const [rate, setRate] = useState("10");
  const [slowdown, setSlowdown] = useState("1");

  const operations = unique(
    tables.filter((table) => table.scenario === scenario).map(({ operationInfo }) => operationInfo),
  );
  const operation = (operations.find(({ id }) => id === chosen) ?? mainOperation(operations))?.id ?? "";
  const stores = unique(tables.flatMap(({ rows }) => rows.map(({ store }) => store)));
  const isValid =
    Number.isInteger(Number(size)) && Number(size) >= 1 && Number(rate) > 0 && Number(slowdown) >= 1;
  const advice = isValid
    ? advise(tables, {
        scenario,
        operation,
        size: Number(size),
        rate: Number(rate),
        slowdown: Number(slowdown),
      })
    : undefined;

  return (
    <>
      <div className="controls">
        <Choice
          label="Kind of screen"
          value={scenario}
          choices={scenarios}
          labelOf={(id) => tables.find((table) => table.scenario === id)?.scenarioInfo.title}
          onChange={setScenario}
        />
        <Choice
          label="Operation"
          value={operation}
          choices={operations.map(({ id }) => id)}
          labelOf={(id) => operations.find((one) => one.id === id)?.title}
          onChange={setChosen}
        />
        <Entry label="Size" value={size} onChange={setSize} />
        <Entry label="Updates a second" value={rate} onChange={setRate} />
        <Entry label="Times slower a device" value={slowdown} onChange={setSlowdown} />
      </div>
      <div role="status">
        {advice?.outside.map((note) => (
          <p key={note} className="warning">
            {note}
          </p>
        ))}
        <p className="verdict">
          {advice?.summary ?? "Give a whole size of 1 or more, a rate above 0, and a slowdown of 1 or more."}
        </p>
      </div>
      {(advice ? [advice, ...advice.twins] : []).map(
        (part, index) =>
          part.options.length > 0 && (
            <TableView key={index} table={tableInWords(adviceTable(part), stores)} />
          ),
      )}
    </>
  );
}
