// State lifted to the top and handed down as props.
// https://react.dev/learn/sharing-state-between-components
import { cloneElement, memo, type ReactNode, useMemo, useReducer } from "react";
import { type Binding, defineStore, type OwnProps, type ProviderProps } from "statebench";
import { createActions, normalize, reducer } from "./shared/reducers.ts";
import { type App, domainOf, propsFor, selectors } from "./shared/selectors.ts";

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  const actions = useMemo(() => createActions(dispatch), []);
  return cloneElement(children, { drill: { state, actions } satisfies App });
}

/**
 * Views forward one opaque prop, where an app would spell out a prop for each thing that a component
 * or its descendants need. This comparison makes `memo` see just those things.
 */
function sameProps({ reads, readsBelow }: Binding): (a: OwnProps, b: OwnProps) => boolean {
  const own = reads.filter((read) => read !== "actions");
  const below = readsBelow.filter((read) => read !== "actions");
  return (a, b) => {
    for (const key in b) if (key !== "drill" && a[key as "id"] !== b[key as "id"]) return false;
    const before = (a.drill as App).state;
    const after = (b.drill as App).state;
    const id = b.id as string;
    for (const read of own) if (selectors[read](before, id) !== selectors[read](after, id)) return false;
    for (const read of below) if (before[domainOf[read]] !== after[domainOf[read]]) return false;
    return true;
  };
}

export default defineStore({
  Provider,
  bind(binding) {
    const { name, reads, View } = binding;
    function Drilled(own: OwnProps): ReactNode {
      if (!own.drill) {
        const message = `Prop drilling needs the parent of ${name} to pass it drill={drill}`;
        throw Object.assign(new Error(message), { name: "ScenarioMistake" });
      }
      return View(propsFor(reads, own.drill as App, own));
    }
    return memo(Drilled, sameProps(binding));
  },
});
