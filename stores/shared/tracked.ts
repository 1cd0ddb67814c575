// What the two forms of react-tracked have in common.
import { useReducer } from "react";
import type { Actions, AppState } from "statebench";
import { type Action, createActions, normalize, reducer } from "./reducers.ts";

export const useValue = ({ initial }: { initial: AppState }) => useReducer(reducer, initial, normalize);

const made = new WeakMap<object, Actions>();

/** Once for each provider, and not for each component. */
export function actionsFor(dispatch: (action: Action) => void): Actions {
  if (!made.has(dispatch)) made.set(dispatch, createActions(dispatch));
  return made.get(dispatch) as Actions;
}
