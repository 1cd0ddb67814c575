// A QueryClient for each request, which starts with the server's data.
// https://tanstack.com/query/latest/docs/framework/react/guides/ssr
import { QueryClient, QueryClientProvider, skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { defineStore, type ProviderProps, type Theme } from "statebench";
import { bindPage, other } from "./per-request.tsx";

const defaultOptions = { queries: { queryFn: skipToken, staleTime: Number.POSITIVE_INFINITY } };

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [client] = useState(() => {
    const made = new QueryClient({ defaultOptions });
    made.setQueryData(["theme"], initial.theme);
    made.setQueryData(["user"], initial.session.user);
    return made;
  });
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useQuery<Theme, Theme>({ queryKey: ["theme"] }).data,
    user: () => useQuery<string, string>({ queryKey: ["user"] }).data,
    actions() {
      const client = useQueryClient();
      return { toggleTheme: () => client.setQueryData(["theme"], other) };
    },
  }),
});
