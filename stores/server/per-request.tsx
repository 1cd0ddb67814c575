// What the forms for a server have in common. Their page reads the theme and the user, and switches the theme.
import { createContext, type ReactNode, useContext, useState } from "react";
import {
  type Actions,
  type AppState,
  bindHooks,
  type Hooks,
  type ProviderProps,
  type Store,
  type Theme,
} from "statebench";

export const other = (theme: Theme): Theme => (theme === "light" ? "dark" : "light");

type PageHooks = Pick<Hooks, "theme" | "user"> & { actions(): Pick<Actions, "toggleTheme"> };

export const bindPage = (hooks: PageHooks): Store["bind"] => bindHooks(hooks as unknown as Hooks);

/** A provider that makes something once for each request, and the hook that finds it. The context never changes. */
export function perRequest<Made>(
  make: (initial: AppState) => Made,
): [(props: ProviderProps) => ReactNode, () => Made] {
  const MadeContext = createContext(undefined as Made);
  function Provider({ initial, children }: ProviderProps): ReactNode {
    const [made] = useState(() => make(initial));
    return <MadeContext.Provider value={made}>{children}</MadeContext.Provider>;
  }
  return [Provider, () => useContext(MadeContext)];
}
