import type { ComponentType, ReactElement, ReactNode } from "react";
import type { AppState, ReadName, Reads } from "./model.ts";

/** The props that a parent gives a connected view. A store passes all of them on. */
export interface OwnProps {
  /** Which line or field to read. */
  id?: string;
  /** Opaque to views, which hand it to every connected child. Only prop drilling fills it. */
  drill?: unknown;
}

export type ViewProps = OwnProps & Partial<Reads>;

/** One view of a scenario, and what it needs from the store. */
export interface Binding {
  name: string;
  reads: readonly ReadName[];
  /** What the view's descendants read. */
  readsBelow: readonly ReadName[];
  /** What the connected views that it renders itself read. */
  readsOfChildren?: readonly ReadName[];
  /** A pure function of props. A function component may call it directly, once a render. */
  View(props: ViewProps): ReactNode;
  /** `View` for callers that cannot run hooks: a compiled view uses one, so it then gets an element. */
  render(props: ViewProps): ReactNode;
}

export interface ProviderProps {
  initial: AppState;
  children: ReactElement<OwnProps>;
}

export interface Store {
  /** Shown in reports for a store that is given as a file. */
  title?: string;
  /** Puts module-level state at `initial`. Called before every mount, and timed with it. */
  load?(initial: AppState): void;
  Provider?: ComponentType<ProviderProps>;
  /** Returns the component that feeds a view. It is wrapped in `memo` unless it is one already. */
  bind(binding: Binding): ComponentType<OwnProps>;
}

export function defineStore(store: Store): Store {
  return store;
}

export type Hooks = { [Name in ReadName]: (id: string) => Reads[Name] };

/** Makes `bind` from a hook per read. The hooks and the view run in one component, as in an app. */
export function bindHooks(hooks: Hooks): Store["bind"] {
  const bind: Store["bind"] = ({ name, reads, View }) => {
    for (const read of reads) {
      if (typeof hooks[read] !== "function") {
        throw new Error(`bindHooks was given no "${read}" hook, which the view ${name} needs`);
      }
    }
    function Bound(own: OwnProps): ReactNode {
      const props: Record<string, unknown> = { ...own };
      for (const read of reads) props[read] = hooks[read](own.id as string);
      return View(props);
    }
    Bound.displayName = name;
    return Bound;
  };
  // For a store that is derived from this one.
  return Object.assign(bind, { hooks });
}
