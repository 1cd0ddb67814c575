// Proxies for each request, handed down by a context.
// https://valtio.dev/docs/how-tos/how-to-use-with-context
import { defineStore } from "statebench";
import { proxy, useSnapshot } from "valtio";
import { bindPage, other, perRequest } from "./per-request.tsx";

const [Provider, useOwn] = perRequest(({ theme, session }) => {
  const ui = proxy({ theme });
  function toggleTheme(): void {
    ui.theme = other(ui.theme);
  }
  return { ui, session: proxy({ ...session }), toggleTheme };
});

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useSnapshot(useOwn().ui).theme,
    user: () => useSnapshot(useOwn().session).user,
    actions: useOwn,
  }),
});
