// Slices, an entity adapter for the cart, a parent that passes ids, and createSelector for totals.
// https://redux.js.org/tutorials/essentials/part-6-performance-normalization
import {
  bindActionCreators,
  configureStore,
  createAction,
  createEntityAdapter,
  createSelector,
  createSlice,
  type PayloadAction,
} from "@reduxjs/toolkit";
import type { ReactNode } from "react";
import { Provider as ReduxProvider, useSelector } from "react-redux";
import {
  type Actions,
  type AppState,
  bindHooks,
  createState,
  defineStore,
  isInvalid,
  type Line,
  type ProviderProps,
} from "statebench";

const loaded = createAction<AppState>("app/loaded");
const defaults = createState();

const theme = createSlice({
  name: "theme",
  initialState: defaults.theme,
  reducers: { toggleTheme: (state) => (state === "light" ? "dark" : "light") },
  extraReducers: (builder) => builder.addCase(loaded, (_, { payload }) => payload.theme),
});

const session = createSlice({
  name: "session",
  initialState: defaults.session,
  reducers: {
    setUser(state, { payload }: PayloadAction<string>) {
      state.user = payload;
    },
    setLocale(state, { payload }: PayloadAction<string>) {
      state.locale = payload;
    },
  },
  extraReducers: (builder) => builder.addCase(loaded, (_, { payload }) => payload.session),
});

const counter = createSlice({
  name: "counter",
  initialState: defaults.counter,
  reducers: { increment: (state) => state + 1 },
  extraReducers: (builder) => builder.addCase(loaded, (_, { payload }) => payload.counter),
});

const lines = createEntityAdapter<Line>();

const cart = createSlice({
  name: "cart",
  initialState: lines.getInitialState(),
  reducers: {
    changeQuantity: {
      prepare: (ids: readonly string[], by: number) => ({ payload: { ids, by } }),
      reducer(state, { payload }: PayloadAction<{ ids: readonly string[]; by: number }>) {
        for (const id of payload.ids) {
          const line = state.entities[id];
          if (line) line.quantity += payload.by;
        }
      },
    },
    addLines: lines.addMany,
    removeLine: lines.removeOne,
    clearCart: lines.removeAll,
  },
  extraReducers: (builder) =>
    builder.addCase(loaded, (state, { payload }) => lines.setAll(state, payload.cart)),
});

const fields = createSlice({
  name: "fields",
  initialState: defaults.fields,
  reducers: {
    setFields(state, { payload }: PayloadAction<AppState["fields"]>) {
      Object.assign(state, payload);
    },
  },
  extraReducers: (builder) => builder.addCase(loaded, (_, { payload }) => payload.fields),
});

export const store = configureStore({
  reducer: {
    theme: theme.reducer,
    session: session.reducer,
    counter: counter.reducer,
    cart: cart.reducer,
    fields: fields.reducer,
  },
});

type State = ReturnType<typeof store.getState>;

const actions: Actions = bindActionCreators(
  { ...theme.actions, ...session.actions, ...counter.actions, ...cart.actions, ...fields.actions },
  store.dispatch,
);

const { selectAll, selectIds } = lines.getSelectors((state: State) => state.cart);
const selectTotal = createSelector([selectAll], (all) =>
  all.reduce((sum, line) => sum + line.price * line.quantity, 0),
);
const selectItemCount = createSelector([selectAll], (all) =>
  all.reduce((sum, line) => sum + line.quantity, 0),
);
const selectErrorCount = createSelector(
  [(state: State) => state.fields],
  (all) => Object.values(all).filter(isInvalid).length,
);

function Provider({ children }: ProviderProps): ReactNode {
  return <ReduxProvider store={store}>{children}</ReduxProvider>;
}

export default defineStore({
  load: (initial) => void store.dispatch(loaded(initial)),
  Provider,
  bind: bindHooks({
    theme: () => useSelector((state: State) => state.theme),
    user: () => useSelector((state: State) => state.session.user),
    locale: () => useSelector((state: State) => state.session.locale),
    counter: () => useSelector((state: State) => state.counter),
    lineIds: () => useSelector(selectIds),
    line: (id) => useSelector((state: State) => state.cart.entities[id]),
    total: () => useSelector(selectTotal),
    itemCount: () => useSelector(selectItemCount),
    field: (id) => useSelector((state: State) => state.fields[id]),
    errorCount: () => useSelector(selectErrorCount),
    actions: () => actions,
  }),
});
