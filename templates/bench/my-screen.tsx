// A checklist, kept in the app's keyed fields. Views are pure functions of their props, and name no store.
import type { ReactNode } from "react";
import { connect, createState, defineScenario, type Probe, type Props } from "statebench";

const taskIds = (size: number): string[] => Array.from({ length: size }, (_, index) => `task${index}`);
const toggled = (status: string | undefined): string => (status === "open" ? "done" : "open");

function TaskView({ id, field, actions }: Props<"field" | "actions", { id: string }>): ReactNode {
  return (
    <li>
      {id}{" "}
      <button
        type="button"
        id={id}
        data-probe="status"
        onClick={() => actions.setFields({ [id]: toggled(field) })}
      >
        {field}
      </button>
    </li>
  );
}
const Task = connect({ name: "Task", reads: ["field", "actions"] }, TaskView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return (
    <ul>
      {taskIds(size).map((id) => (
        <Task key={id} id={id} drill={drill} />
      ))}
    </ul>
  );
}

export default defineScenario({
  title: "Checklist",
  sizeMeans: "tasks",
  Screen: connect({ name: "Screen", renders: [Task] }, ScreenView),
  initial: (size) => createState({ fields: Object.fromEntries(taskIds(size).map((id) => [id, "open"])) }),
  expected: ({ fields }) => Object.values(fields).map((status): Probe => ["status", status]),
  operations: {
    mount: { title: "Show the checklist", kind: "mount" },
    "toggle-task": {
      title: "Tick or untick one task",
      step({ state, size, random }) {
        const id = `task${random(size)}`;
        const status = toggled(state.fields[id]);
        return { trigger: { click: `#${id}` }, change: (actions) => actions.setFields({ [id]: status }) };
      },
    },
  },
});
