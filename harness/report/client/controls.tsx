import { type ReactNode, useReducer } from "react";
import { addressWith } from "./address.ts";

/** A tool's settings, which live in the address. So they outlast folding, and travel with a link. */
export function useSettings<Key extends string>(
  tool: string,
): [(key: Key) => string | undefined, (changes: Partial<Record<Key, string | undefined>>) => void] {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  function change(changes: Partial<Record<Key, string | undefined>>): void {
    const values = Object.entries(changes).map(([key, value]) => [
      `${tool}.${key}`,
      value === undefined ? [] : [value],
    ]);
    history.replaceState(null, "", addressWith(Object.fromEntries(values), `#${tool}`));
    redraw();
  }
  return [(key) => new URLSearchParams(location.search).get(`${tool}.${key}`) ?? undefined, change];
}

/** A link may have been made for another run. */
export const among = <Value extends string>(
  value: string | undefined,
  choices: readonly Value[],
): Value | undefined => choices.find((choice) => choice === value);

export function Tick(props: { label: string; isOn: boolean; onChange(isOn: boolean): void }): ReactNode {
  return (
    <label className="tick">
      <input
        name={props.label}
        type="checkbox"
        checked={props.isOn}
        onChange={(event) => props.onChange(event.target.checked)}
      />
      {props.label}
    </label>
  );
}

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
