// Zustand with one fault each, of the kinds that a gate must catch.
import type { Store } from "statebench";
import { derive } from "../stores/derive.ts";
import zustand, { useAppStore } from "../stores/zustand.ts";

function afterEachChange(work: (state: unknown, isOdd: boolean) => void): Store {
  let changes = 0;
  useAppStore.subscribe((state) => work(state, changes++ % 2 === 1));
  return zustand;
}

export const sound = (): Store => zustand;

export const extraRenders = (): Store =>
  derive(zustand, { hooks: { line: (id) => useAppStore((state) => state.cart.byId)[id] } });

/** A built-in does the work, so there is no extra render and hardly a call. */
export const deepCopy = (): Store => afterEachChange((state) => structuredClone(state));

/** Every element inherits a custom property. */
export const restyle = (): Store =>
  afterEachChange((_, isOdd) => document.body.style.setProperty("--shade", isOdd ? "1" : "2"));

/** No element inherits padding, but each row is laid out again. */
export const layoutOnly = (): Store =>
  afterEachChange((_, isOdd) => document.body.style.setProperty("padding-left", isOdd ? "1px" : "2px"));
