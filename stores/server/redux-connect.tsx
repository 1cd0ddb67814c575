// The store of redux.tsx, read through connect.
// https://react-redux.js.org/api/provider#react-18-ssr-usage
import { connect } from "react-redux";
import { defineStore, type OwnProps, type ViewProps } from "statebench";
import { createActions, type State } from "../shared/reducers.ts";
import { type App, propsFor } from "../shared/selectors.ts";
import { Provider } from "./redux.tsx";

export default defineStore({
  Provider,
  bind({ reads, View }) {
    const Inner = (props: ViewProps) => View(props);
    if (reads.length === 0) return Inner;
    const ofState = reads.filter((read) => read !== "actions");
    return connect(
      (state: State, own: OwnProps) => propsFor(ofState, { state } as App, own),
      (dispatch) => ({ actions: createActions(dispatch) }),
    )(Inner);
  },
});
