import { createContext, useContext } from "react";
import { create } from "zustand";
import { control, defineClaim, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const ThemeContext = createContext(0);
const useThemeStore = create(() => ({ theme: 0 }));
const fromContext = many(() => <i>{useContext(ThemeContext) % 2}</i>, 1000);
const fromStore = many(() => <i>{useThemeStore((state) => state.theme) % 2}</i>, 1000);

export const WithContext = variant(() => {
  const [theme, button] = useClicks();
  return (
    <ThemeContext.Provider value={theme}>
      {button}
      {fromContext}
    </ThemeContext.Provider>
  );
});

export const WithStore = variant(() => {
  const [, button] = useClicks(() => useThemeStore.setState(({ theme }) => ({ theme: theme + 1 })));
  return (
    <>
      {button}
      {fromStore}
    </>
  );
});

export default defineClaim(
  "For a change that every component reads, such as a theme, Context is as fast as a store.",
  [
    test("1,000 readers: Context's time over Zustand's", { atMost: 1.1 }, (bench) =>
      bench.ratio("WithContext", "WithStore"),
    ),
    control("the store reaches every reader: DOM mutations", { atLeast: 1000 }, (bench) =>
      bench.mutations("WithStore"),
    ),
  ],
);
