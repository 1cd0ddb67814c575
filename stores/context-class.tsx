// The context of context-memo, read by classes. A class has one contextType, so it cannot be split.
// https://react.dev/reference/react/Component#static-contexttype
import { Component, type ReactNode } from "react";
import { defineStore, type OwnProps } from "statebench";
import { AppContext, Provider } from "./context-memo.tsx";
import { type App, propsFor } from "./shared/selectors.ts";

export default defineStore({
  Provider,
  bind({ reads, render }) {
    if (reads.length === 0) return (own: OwnProps) => render(own);
    return class extends Component<OwnProps> {
      static override contextType = AppContext;

      override render(): ReactNode {
        return render(propsFor(reads, this.context as App, this.props));
      }
    };
  },
});
