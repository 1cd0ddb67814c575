// A Provider, which makes a store for each request, and useHydrateAtoms for the server's values.
// https://jotai.org/docs/guides/nextjs
import { atom, Provider as JotaiProvider, useAtomValue, useSetAtom } from "jotai";
import { useHydrateAtoms } from "jotai/utils";
import type { ReactNode } from "react";
import { defineStore, type ProviderProps, type Theme } from "statebench";
import { bindPage, other } from "./per-request.tsx";

const themeAtom = atom<Theme>("light");
const userAtom = atom("");
const toggleThemeAtom = atom(null, (_get, set) => set(themeAtom, other));

function HydrateAtoms({ initial, children }: ProviderProps): ReactNode {
  useHydrateAtoms([
    [themeAtom, initial.theme],
    [userAtom, initial.session.user],
  ]);
  return children;
}

export default defineStore({
  Provider: (props) => (
    <JotaiProvider>
      <HydrateAtoms {...props} />
    </JotaiProvider>
  ),
  bind: bindPage({
    theme: () => useAtomValue(themeAtom),
    user: () => useAtomValue(userAtom),
    actions: () => ({ toggleTheme: useSetAtom(toggleThemeAtom) }),
  }),
});
