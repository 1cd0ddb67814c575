// A store for each request, handed down by a context. While React hydrates, Zustand gives it the initial state.
// https://zustand.docs.pmnd.rs/learn/guides/ssr-and-hydration

import type { Theme } from "statebench";
import { defineStore } from "statebench";
import { createStore, useStore } from "zustand";
import { bindPage, other, perRequest } from "./per-request.tsx";

interface State {
  theme: Theme;
  user: string;
  toggleTheme(): void;
}

export const [Provider, useOwnStore] = perRequest(({ theme, session }) =>
  createStore<State>()((set) => ({
    theme,
    user: session.user,
    toggleTheme: () => set((state) => ({ theme: other(state.theme) })),
  })),
);

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useStore(useOwnStore(), (state) => state.theme),
    user: () => useStore(useOwnStore(), (state) => state.user),
    actions: () => ({ toggleTheme: useStore(useOwnStore(), (state) => state.toggleTheme) }),
  }),
});
