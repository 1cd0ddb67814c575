// A mistake: the store of zustand.ts, read with no selector. Zustand's own documentation warns of it.
// https://github.com/pmndrs/zustand#fetching-everything
import { bindHooks, defineStore } from "statebench";
import { selectorHooks } from "./shared/selectors.ts";
import zustand, { actions, useAppStore } from "./zustand.ts";

export default defineStore({
  load: zustand.load,
  bind: bindHooks(
    selectorHooks(
      (select) => select(useAppStore()),
      () => actions,
    ),
  ),
});
