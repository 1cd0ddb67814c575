// A store for each domain and each request.
// https://zustand.docs.pmnd.rs/learn/guides/ssr-and-hydration
import { defineStore } from "statebench";
import { createStore, useStore } from "zustand";
import { bindPage, other, perRequest } from "./per-request.tsx";

const [Provider, useOwn] = perRequest((initial) => {
  const theme = createStore(() => ({ theme: initial.theme }));
  const toggleTheme = (): void => theme.setState((state) => ({ theme: other(state.theme) }));
  return { theme, session: createStore(() => initial.session), toggleTheme };
});

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useStore(useOwn().theme, (state) => state.theme),
    user: () => useStore(useOwn().session, (state) => state.user),
    actions: useOwn,
  }),
});
