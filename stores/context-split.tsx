// A context for each domain, and one for the actions, which never changes.
// https://react.dev/learn/scaling-up-with-reducer-and-context
import { type Context, createContext, type ReactNode, useContext, useMemo, useReducer } from "react";
import { type Actions, bindHooks, defineStore, type Hooks, type ProviderProps } from "statebench";
import {
  createActions,
  errorCountOf,
  itemCountOf,
  normalize,
  reducer,
  type State,
  totalOf,
} from "./shared/reducers.ts";

/** A context that is only ever read below its provider. */
const required = <Value,>(): Context<Value> => createContext(undefined as Value);

const ThemeContext = required<State["theme"]>();
const SessionContext = required<State["session"]>();
const CounterContext = required<State["counter"]>();
export const CartContext = required<State["cart"]>();
export const FieldsContext = required<State["fields"]>();
const ActionsContext = required<Actions>();

export function Provider({ initial, children }: ProviderProps): ReactNode {
  const [state, dispatch] = useReducer(reducer, initial, normalize);
  const actions = useMemo(() => createActions(dispatch), []);
  return (
    <ActionsContext.Provider value={actions}>
      <ThemeContext.Provider value={state.theme}>
        <SessionContext.Provider value={state.session}>
          <CounterContext.Provider value={state.counter}>
            <CartContext.Provider value={state.cart}>
              <FieldsContext.Provider value={state.fields}>{children}</FieldsContext.Provider>
            </CartContext.Provider>
          </CounterContext.Provider>
        </SessionContext.Provider>
      </ThemeContext.Provider>
    </ActionsContext.Provider>
  );
}

export const hooks: Hooks = {
  theme: () => useContext(ThemeContext),
  user: () => useContext(SessionContext).user,
  locale: () => useContext(SessionContext).locale,
  counter: () => useContext(CounterContext),
  lineIds: () => useContext(CartContext).ids,
  line: (id) => useContext(CartContext).byId[id],
  total: () => totalOf(useContext(CartContext)),
  itemCount: () => itemCountOf(useContext(CartContext)),
  field: (id) => useContext(FieldsContext)[id],
  errorCount: () => errorCountOf(useContext(FieldsContext)),
  actions: () => useContext(ActionsContext),
};

export default defineStore({ Provider, bind: bindHooks(hooks) });
