// Atoms for each request, handed down by a context. `ssr: "initial"` hydrates with the values that they began with.
// https://github.com/nanostores/react#ssr
import { useStore } from "@nanostores/react";
import { atom } from "nanostores";
import { defineStore } from "statebench";
import { bindPage, other, perRequest } from "./per-request.tsx";

const [Provider, useOwn] = perRequest(({ theme, session }) => {
  const $theme = atom(theme);
  return { $theme, $user: atom(session.user), toggleTheme: () => $theme.set(other($theme.get())) };
});

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useStore(useOwn().$theme, { ssr: "initial" }),
    user: () => useStore(useOwn().$user, { ssr: "initial" }),
    actions: useOwn,
  }),
});
