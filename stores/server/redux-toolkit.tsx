// A store for each request, with the server's state preloaded and given as `serverState`.
// https://redux.js.org/usage/nextjs
import { configureStore, createSlice } from "@reduxjs/toolkit";
import { type ReactNode, useState } from "react";
import { Provider as ReduxProvider, useDispatch, useSelector } from "react-redux";
import { type AppState, createState, defineStore, type ProviderProps } from "statebench";
import { bindPage, other } from "./per-request.tsx";

type State = Pick<AppState, "theme" | "session">;

const defaults = createState();
const theme = createSlice({ name: "theme", initialState: defaults.theme, reducers: { toggleTheme: other } });
const session = createSlice({ name: "session", initialState: defaults.session, reducers: {} });
const reducer = { theme: theme.reducer, session: session.reducer };

function Provider({ initial, children }: ProviderProps): ReactNode {
  const [preloadedState] = useState<State>({ theme: initial.theme, session: initial.session });
  const [store] = useState(() => configureStore({ reducer, preloadedState }));
  return (
    <ReduxProvider store={store} serverState={preloadedState}>
      {children}
    </ReduxProvider>
  );
}

export default defineStore({
  Provider,
  bind: bindPage({
    theme: () => useSelector((state: State) => state.theme),
    user: () => useSelector((state: State) => state.session.user),
    actions() {
      const dispatch = useDispatch();
      return { toggleTheme: () => dispatch(theme.actions.toggleTheme()) };
    },
  }),
});
