import type { ReactNode } from "react";
import { connect, type Props } from "./connect.ts";
import { createState, isInvalid } from "./model.ts";
import { defineScenario, type Probe } from "./scenario-contract.ts";
import { expectedHeader, Header, layoutCss, times } from "./shared/layout.tsx";

const ANSWER = "answer";

function allFields(size: number, value: string): Record<string, string> {
  return Object.fromEntries(times(size, (index) => [`f${index}`, value]));
}

function FieldView({ id, field = "", actions }: Props<"field" | "actions", { id: string }>): ReactNode {
  return (
    <li className="row">
      <label htmlFor={id}>Question {id.slice(1)}</label>
      <input
        id={id}
        data-probe="field"
        value={field}
        aria-invalid={isInvalid(field)}
        onChange={(event) => actions.setFields({ [id]: event.target.value })}
      />
    </li>
  );
}
const Field = connect({ name: "Field", reads: ["field", "actions"] }, FieldView);

function ErrorsView({ errorCount }: Props<"errorCount">): ReactNode {
  return (
    <span className="badge">
      <b data-probe="error count">{errorCount}</b> left blank
    </span>
  );
}
const Errors = connect({ name: "Errors", reads: ["errorCount"] }, ErrorsView);

function ResetView({ size, actions }: Props<"actions", { size: number }>): ReactNode {
  return (
    <button type="button" id="reset" onClick={() => actions.setFields(allFields(size, ""))}>
      Start again
    </button>
  );
}
const Reset = connect({ name: "Reset", reads: ["actions"] }, ResetView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return (
    <div>
      <Header title="Survey" drill={drill} />
      <main>
        <div className="toolbar">
          <Reset size={size} drill={drill} />
          <Errors drill={drill} />
        </div>
        <ul>
          {times(size, (index) => (
            <Field key={index} id={`f${index}`} drill={drill} />
          ))}
        </ul>
      </main>
    </div>
  );
}

export default defineScenario({
  title: "Long form",
  sizeMeans: "fields",
  css: `${layoutCss} [aria-invalid=true] { border-color: #c22 }`,
  Screen: connect({ name: "Screen", renders: [Header, Reset, Errors, Field] }, ScreenView),
  initial: (size) => createState({ fields: allFields(size, ANSWER) }),
  expected(state) {
    const values = Object.values(state.fields);
    return [
      ...expectedHeader(state),
      ["error count", String(values.filter(isInvalid).length)],
      ...values.map((value): Probe => ["field", value]),
    ];
  },
  operations: {
    type: {
      title: "Type or delete a character in one field",
      step({ state, size, random }) {
        const id = `f${random(size)}`;
        const value = state.fields[id] === ANSWER ? `${ANSWER}s` : ANSWER;
        return {
          trigger: { input: `#${id}`, value },
          change: (actions) => actions.setFields({ [id]: value }),
        };
      },
    },
    reset: {
      title: "Blank every field",
      step: ({ size }) => ({
        trigger: { click: "#reset" },
        change: (actions) => actions.setFields(allFields(size, "")),
        after: (actions) => actions.setFields(allFields(size, ANSWER)),
      }),
    },
  },
});
