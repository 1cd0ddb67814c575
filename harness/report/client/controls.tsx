import type { ReactNode } from "react";

export function Choice(props: {
  label: string;
  value: string;
  choices: readonly string[];
  /** The words for a choice, if it is an id. */
  labelOf?(choice: string): string | undefined;
  onChange(value: string): void;
}): ReactNode {
  return (
    <label>
      {props.label}
      <select name={props.label} value={props.value} onChange={(event) => props.onChange(event.target.value)}>
        {props.choices.map((choice) => (
          <option key={choice} value={choice}>
            {props.labelOf?.(choice) ?? choice}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Entry(props: { label: string; value: string; onChange(value: string): void }): ReactNode {
  return (
    <label>
      {props.label}
      <input
        name={props.label}
        type="number"
        value={props.value}
        onChange={(event) => props.onChange(event.target.value)}
      />
    </label>
  );
}

export function embedded<Value>(id: string): Value {
  return JSON.parse(document.getElementById(id)?.textContent ?? "null");
}
