import { type ComponentType, createElement, memo, type ReactNode } from "react";
import type { ReadName, Reads } from "./model.ts";
import type { Binding, OwnProps, Store } from "./store-contract.ts";

/** The props of a view that reads `Names`. */
export type Props<Names extends ReadName = never, Own = unknown> = Pick<Reads, Names> &
  Own & { drill?: unknown };

export interface ViewOptions<Names extends ReadName> {
  /** The name under which reports list the view's renders. */
  name: string;
  reads?: readonly Names[];
  /** The connected views that this one renders, so that prop drilling knows what to hand down. */
  renders?: readonly object[];
}

let installed: { store: Store; compiled: boolean } | undefined;
const readsWithin = new WeakMap<object, Pick<Binding, "reads" | "readsBelow">>();

/** A bundle holds one store. Installing it before any scenario loads lets views be module-level constants. */
export function installStore(store: Store | undefined, compiled: boolean): void {
  if (typeof store?.bind !== "function" || typeof store !== "object") {
    throw new Error("A store file's default export must be defineStore({ bind, ... })");
  }
  installed = { store, compiled };
}

function isMemo(component: unknown): boolean {
  return (component as { $$typeof?: symbol }).$$typeof === Symbol.for("react.memo");
}

/** Connects a view to the store under test. Every connected view is a `memo` boundary. */
export function connect<P extends object, const Names extends ReadName = never>(
  { name, reads = [], renders = [] }: ViewOptions<Names>,
  view: (props: P) => ReactNode,
): ComponentType<Omit<P, Names> & OwnProps> {
  // To list its operations, a scenario is loaded with no store.
  if (!installed) return () => null;

  const View = view as Binding["View"];
  const children = renders.flatMap((child) => readsWithin.get(child) ?? []);
  const readsOfChildren = [...new Set(children.flatMap((child) => child.reads))];
  const readsBelow = [...new Set(children.flatMap((child) => [...child.reads, ...child.readsBelow]))];
  const render: Binding["render"] = installed.compiled ? (props) => createElement(View, props) : View;
  const bound = installed.store.bind({ name, reads, readsBelow, readsOfChildren, View, render });
  if (!bound) throw new Error(`The store's bind returned no component for the view ${name}`);
  bound.displayName ??= name;
  const component = isMemo(bound) ? bound : memo(bound);
  readsWithin.set(component, { reads, readsBelow });
  return component as ComponentType<Omit<P, Names> & OwnProps>;
}
