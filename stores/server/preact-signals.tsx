// Signals for each request, handed down by a context. The Babel transform subscribes the components.
// https://github.com/preactjs/signals/tree/main/packages/react#using-signals-with-reacts-ssr-apis
import { signal } from "@preact/signals-react";
import type { ReactNode } from "react";
import { defineStore, type OwnProps } from "statebench";
import { bindPage, other, perRequest } from "./per-request.tsx";

const [Provider, useOwn] = perRequest((initial) => {
  const theme = signal(initial.theme);
  function toggleTheme(): void {
    theme.value = other(theme.value);
  }
  return { theme, user: signal(initial.session.user), toggleTheme };
});

const bindReads = bindPage({
  theme: () => useOwn().theme.value,
  user: () => useOwn().user.value,
  actions: useOwn,
});

export default defineStore({
  Provider,
  bind(binding) {
    const Reader = bindReads(binding) as (own: OwnProps) => ReactNode;
    /** @useSignals */
    function Subscribed(own: OwnProps): ReactNode {
      return Reader(own);
    }
    return Subscribed;
  },
});
