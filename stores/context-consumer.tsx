// The context of context-memo, read through Context.Consumer.
// https://react.dev/reference/react/createContext#consumer
import { defineStore, type OwnProps } from "statebench";
import { AppContext, Provider } from "./context-memo.tsx";
import { type App, propsFor } from "./shared/selectors.ts";

export default defineStore({
  Provider,
  bind({ reads, render }) {
    if (reads.length === 0) return (own: OwnProps) => render(own);
    return (own: OwnProps) => (
      <AppContext.Consumer>{(app) => render(propsFor(reads, app as App, own))}</AppContext.Consumer>
    );
  },
});
