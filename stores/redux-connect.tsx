// The store of `redux`, read through connect and mapStateToProps.
// https://react-redux.js.org/using-react-redux/connect-mapstate
import { connect } from "react-redux";
import { defineStore, type OwnProps, type ViewProps } from "statebench";
import redux, { actions } from "./redux.tsx";
import type { State } from "./shared/reducers.ts";
import { propsFor } from "./shared/selectors.ts";

export default defineStore({
  ...redux,
  bind({ name, reads, View }) {
    const stateReads = reads.filter((read) => read !== "actions");
    const Inner = (props: ViewProps) => View(props);
    Inner.displayName = name;
    if (reads.length === 0) return Inner;

    const mapState = (state: State, { id }: OwnProps) => propsFor(stateReads, { state, actions }, { id });
    // Without mapState, connect does not subscribe.
    return connect(stateReads.length > 0 ? mapState : null, () => ({ actions }))(Inner);
  },
});
