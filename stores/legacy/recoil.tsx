// Atom families for rows and fields, selectors for the totals, and useRecoilCallback for writes.
// https://recoiljs.org/docs/api-reference/utils/atomFamily
import { type ReactNode, useMemo } from "react";
import {
  atom,
  atomFamily,
  RecoilRoot,
  type Setter,
  selector,
  useRecoilCallback,
  useRecoilValue,
} from "recoil";
import {
  type Actions,
  type AppState,
  bindHooks,
  defineStore,
  isInvalid,
  type Line,
  type ProviderProps,
  type Theme,
} from "statebench";

const themeState = atom<Theme>({ key: "theme", default: "light" });
const userState = atom({ key: "user", default: "" });
const localeState = atom({ key: "locale", default: "" });
const counterState = atom({ key: "counter", default: 0 });
const lineIdsState = atom<string[]>({ key: "lineIds", default: [] });
const fieldIdsState = atom<string[]>({ key: "fieldIds", default: [] });
const lineState = atomFamily<Line>({ key: "line" });
const fieldState = atomFamily<string>({ key: "field" });

// By default a selector keeps every result that it ever gave.
const latestOnly = { cachePolicy_UNSTABLE: { eviction: "most-recent" } };

const linesState = selector({
  key: "lines",
  ...latestOnly,
  get: ({ get }) => get(lineIdsState).map((id) => get(lineState(id))),
});
const totalState = selector({
  key: "total",
  ...latestOnly,
  get: ({ get }) => get(linesState).reduce((sum, line) => sum + line.price * line.quantity, 0),
});
const itemCountState = selector({
  key: "itemCount",
  ...latestOnly,
  get: ({ get }) => get(linesState).reduce((sum, line) => sum + line.quantity, 0),
});
const errorCountState = selector({
  key: "errorCount",
  ...latestOnly,
  get: ({ get }) => get(fieldIdsState).filter((id) => isInvalid(get(fieldState(id)))).length,
});

function addLines(set: Setter, lines: readonly Line[]): void {
  for (const line of lines) set(lineState(line.id), line);
  set(lineIdsState, (ids) => [...ids, ...lines.map((line) => line.id)]);
}

function setFields(set: Setter, values: AppState["fields"]): void {
  for (const [id, value] of Object.entries(values)) set(fieldState(id), value);
}

function useActions(): Actions {
  const write = useRecoilCallback(
    ({ set }) =>
      (change: (set: Setter) => void) =>
        change(set),
    [],
  );
  return useMemo(
    () => ({
      toggleTheme: () => write((set) => set(themeState, (theme) => (theme === "light" ? "dark" : "light"))),
      setUser: (user) => write((set) => set(userState, user)),
      setLocale: (locale) => write((set) => set(localeState, locale)),
      increment: () => write((set) => set(counterState, (count) => count + 1)),
      changeQuantity: (ids, by) =>
        write((set) => {
          for (const id of ids) set(lineState(id), (line) => ({ ...line, quantity: line.quantity + by }));
        }),
      addLines: (lines) => write((set) => addLines(set, lines)),
      removeLine: (id) => write((set) => set(lineIdsState, (ids) => ids.filter((other) => other !== id))),
      clearCart: () => write((set) => set(lineIdsState, [])),
      setFields: (values) => write((set) => setFields(set, values)),
    }),
    [write],
  );
}

function Provider({ initial, children }: ProviderProps): ReactNode {
  function initialize({ set }: { set: Setter }): void {
    set(themeState, initial.theme);
    set(userState, initial.session.user);
    set(localeState, initial.session.locale);
    set(counterState, initial.counter);
    set(fieldIdsState, Object.keys(initial.fields));
    addLines(set, initial.cart);
    setFields(set, initial.fields);
  }
  return <RecoilRoot initializeState={initialize}>{children}</RecoilRoot>;
}

export default defineStore({
  Provider,
  bind: bindHooks({
    theme: () => useRecoilValue(themeState),
    user: () => useRecoilValue(userState),
    locale: () => useRecoilValue(localeState),
    counter: () => useRecoilValue(counterState),
    lineIds: () => useRecoilValue(lineIdsState),
    line: (id) => useRecoilValue(lineState(id)),
    total: () => useRecoilValue(totalState),
    itemCount: () => useRecoilValue(itemCountState),
    field: (id) => useRecoilValue(fieldState(id)),
    errorCount: () => useRecoilValue(errorCountState),
    actions: useActions,
  }),
});
