// The container of react-tracked, read through its selector hook in place of the proxy.
// https://react-tracked.js.org/docs/api#useselector
import { createContainer } from "react-tracked";
import { bindHooks, defineStore, type Store } from "statebench";
import { selectorHooks } from "./shared/selectors.ts";
import { actionsFor, useValue } from "./shared/tracked.ts";

const container = createContainer(useValue);
export const { useSelector } = container;

const storeOf = ({ Provider, useSelector, useUpdate }: typeof container): Store =>
  defineStore({ Provider, bind: bindHooks(selectorHooks(useSelector, () => actionsFor(useUpdate()))) });

export default storeOf(container);

export const concurrentStore = (): Store => storeOf(createContainer(useValue, { concurrentMode: true }));
