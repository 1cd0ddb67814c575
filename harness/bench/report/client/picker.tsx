import type { ReactNode } from "react";
import { groupBy } from "../../../core/results/keys.ts";
import { colourScale } from "../../../report/colours.ts";
import { idsOf, isSameChoice, labelOf } from "../../../report/names.ts";
import { Swatch } from "../../../report/table-view.tsx";
import type { StoreInfo } from "../../results.ts";
import { presetsOf } from "../choice.ts";

interface Props {
  stores: readonly StoreInfo[];
  chosen: readonly string[];
  onChoose?(ids: string[]): void;
}

export function Picker({ stores, chosen, onChoose }: Props): ReactNode {
  const colourOf = colourScale(stores);
  const toggle = (toggled: string): void =>
    onChoose?.(idsOf(stores).filter((id) => chosen.includes(id) !== (id === toggled)));
  return (
    <section className="picker needs-script" aria-label="Stores to compare">
      <b>Compare</b>
      {presetsOf(stores).map(({ label, ids }) => (
        <button
          key={label}
          type="button"
          aria-pressed={isSameChoice(ids, chosen)}
          onClick={() => onChoose?.(ids)}
        >
          {label}
        </button>
      ))}
      <details>
        <summary>{`Choose stores (${chosen.length} of ${stores.length})`}</summary>
        <p>
          <button type="button" onClick={() => onChoose?.([])}>
            None
          </button>{" "}
          Choose two or three to compare their time, bundle size and memory.
        </p>
        {[...groupBy(stores, ({ family }) => family ?? "Your own")].map(([family, members]) => (
          <fieldset key={family}>
            <legend>{family}</legend>
            {members.map((store) => (
              <label key={store.id} title={store.title}>
                <input
                  type="checkbox"
                  value={store.id}
                  checked={chosen.includes(store.id)}
                  onChange={() => toggle(store.id)}
                />
                <Swatch colour={colourOf(store.id)} />
                {labelOf(store)}
              </label>
            ))}
          </fieldset>
        ))}
      </details>
    </section>
  );
}
