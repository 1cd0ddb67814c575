// An observable for each request, handed down by a context. On the server, observers do not subscribe.
// https://mobx.js.org/react-integration.html#static-rendering
import { makeAutoObservable } from "mobx";
import { enableStaticRendering, observer } from "mobx-react-lite";
import type { FunctionComponent } from "react";
import { defineStore, type OwnProps } from "statebench";
import { bindPage, other, perRequest } from "./per-request.tsx";

enableStaticRendering(typeof window === "undefined");

const [Provider, useApp] = perRequest(({ theme, session }) =>
  makeAutoObservable({
    theme,
    session,
    toggleTheme(): void {
      this.theme = other(this.theme);
    },
  }),
);

const bindReads = bindPage({
  theme: () => useApp().theme,
  user: () => useApp().session.user,
  actions: useApp,
});

export default defineStore({
  Provider,
  bind: (binding) => observer(bindReads(binding) as FunctionComponent<OwnProps>),
});
