// A mistake: the store of zustand.tsx, read with no selector.
// https://github.com/pmndrs/zustand#fetching-everything
import { defineStore } from "statebench";
import { useStore } from "zustand";
import { bindPage } from "./per-request.tsx";
import { Provider, useOwnStore } from "./zustand.tsx";

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useStore(useOwnStore()).theme,
    user: () => useStore(useOwnStore()).user,
    actions: () => useStore(useOwnStore()),
  }),
});
