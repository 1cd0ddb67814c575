// A reducer in a container, read through a proxy that tracks what each component uses. Totals use the
// container's selector hook, since through the proxy they would track every line.
// https://react-tracked.js.org/docs/quick-start
import { createContainer } from "react-tracked";
import { bindHooks, defineStore, type Store } from "statebench";
import { errorCountOf, itemCountOf, totalOf } from "./shared/reducers.ts";
import { actionsFor, useValue } from "./shared/tracked.ts";

const container = createContainer(useValue);
export const { useTrackedState, useSelector } = container;

const storeOf = ({ Provider, useTrackedState, useSelector, useUpdate }: typeof container): Store =>
  defineStore({
    Provider,
    bind: bindHooks({
      theme: () => useTrackedState().theme,
      user: () => useTrackedState().session.user,
      locale: () => useTrackedState().session.locale,
      counter: () => useTrackedState().counter,
      lineIds: () => useTrackedState().cart.ids,
      line: (id) => useTrackedState().cart.byId[id],
      total: () => useSelector((state) => totalOf(state.cart)),
      itemCount: () => useSelector((state) => itemCountOf(state.cart)),
      field: (id) => useTrackedState().fields[id],
      errorCount: () => useSelector((state) => errorCountOf(state.fields)),
      actions: () => actionsFor(useUpdate()),
    }),
  });

export default storeOf(container);

// The option is off by default, and doubles the renders of an update.
export const concurrentStore = (): Store => storeOf(createContainer(useValue, { concurrentMode: true }));
