import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState, isInvalid } from "../contracts/model.ts";
import { defineScenario, type Probe } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, themed, times } from "./shared/layout.tsx";

const ANSWER = "answer";

function allFields(size: number, value: string): Record<string, string> {
  return Object.fromEntries(times(size, (index) => [`f${index}`, value]));
}

function FieldView({ id, field = "", actions }: Props<"field" | "actions", { id: string }>): ReactNode {
  "use memo";
  return kit.field({
    id,
    label: `Question ${id.slice(1)}`,
    value: field,
    isInvalid: isInvalid(field),
    onChange: (value) => actions.setFields({ [id]: value }),
  });
}
const Field = connect({ name: "Field", reads: ["field", "actions"] }, FieldView);

function ErrorsView({ errorCount }: Props<"errorCount">): ReactNode {
  return kit.summary(
    <>
      <b data-probe="error count">{errorCount}</b> left blank
    </>,
  );
}
const Errors = connect({ name: "Errors", reads: ["errorCount"] }, ErrorsView);

function ResetView({ size, actions }: Props<"actions", { size: number }>): ReactNode {
  "use memo";
  return kit.button({
    id: "reset",
    text: "Start again",
    onClick: () => actions.setFields(allFields(size, "")),
  });
}
const Reset = connect({ name: "Reset", reads: ["actions"] }, ResetView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return kit.page(
    <Header title="Survey" drill={drill} />,
    <>
      {kit.toolbar(
        <>
          <Reset size={size} drill={drill} />
          <Errors drill={drill} />
        </>,
      )}
      {kit.form(times(size, (index) => <Field key={index} id={`f${index}`} drill={drill} />))}
    </>,
  );
}

export default defineScenario({
  title: "Long form",
  sizeMeans: "fields",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Reset, Errors, Field] }, ScreenView)),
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
    mount: { title: "Create the state and show the form", kind: "mount" },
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
