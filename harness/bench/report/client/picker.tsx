import type { ReactNode } from "react";
import type { Memo } from "../../../core/memo.ts";
import { groupBy } from "../../../core/results/keys.ts";
import { Choice } from "../../../report/client/controls.tsx";
import { colourOf } from "../../../report/colours.ts";
import { idsOf, isSameChoice, labelAmong, MEMO_WORDS } from "../../../report/names.ts";
import { Swatch } from "../../../report/table-view.tsx";
import { choosable, memosIn, type View } from "../../../report/view.ts";
import type { Results } from "../../results.ts";
import { presetsOf } from "../choice.ts";

interface Props {
  results: Results;
  view: View;
  onChoose?(view: View): void;
}

export function Picker({ results, view, onChoose: onView }: Props): ReactNode {
  const [stores, memos, { chosen }] = [choosable(results.stores), memosIn(results), view];
  if (stores.length < 3 && memos.length < 2) return null;
  const onChoose = (ids: string[]): void => onView?.({ ...view, chosen: ids });
  const toggle = (toggled: string): void =>
    onChoose(idsOf(stores).filter((id) => chosen.includes(id) !== (id === toggled)));
  return (
    <section className="picker needs-script" aria-label="What to compare">
      {memos.length > 1 && (
        <Choice
          label="Your app has"
          value={view.memo ?? memos[0]}
          choices={memos}
          labelOf={(memo) => MEMO_WORDS[memo as Memo]}
          onChange={(memo) => onView?.({ ...view, memo: memo as Memo })}
        />
      )}
      <b>Compare</b>
      {presetsOf(stores).map(({ label, ids }) => (
        <button
          key={label}
          type="button"
          aria-pressed={isSameChoice(ids, chosen)}
          onClick={() => onChoose(ids)}
        >
          {label}
        </button>
      ))}
      <details>
        <summary>{`Choose stores (${chosen.length} of ${stores.length})`}</summary>
        <p>
          <button type="button" onClick={() => onChoose([])}>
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
                {labelAmong(store, stores)}
              </label>
            ))}
          </fieldset>
        ))}
      </details>
    </section>
  );
}
