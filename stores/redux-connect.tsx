// The store of `redux`, read through connect and mapStateToProps.
// https://react-redux.js.org/using-react-redux/connect-mapstate
import { connect } from "react-redux";
import { defineStore, type OwnProps, type ViewProps } from "statebench";
import redux, { actions } from "./redux.tsx";
import { errorCountOf, itemCountOf, type State, totalOf } from "./shared/reducers.ts";
import type { StateRead } from "./shared/selectors.ts";

type MapState = (state: State, own: OwnProps) => ViewProps;

// Each is as an app would write it: one object literal, and own props only where they are needed.
const mapStates: Record<StateRead, MapState> = {
  theme: (state) => ({ theme: state.theme }),
  user: (state) => ({ user: state.session.user }),
  locale: (state) => ({ locale: state.session.locale }),
  counter: (state) => ({ counter: state.counter }),
  lineIds: (state) => ({ lineIds: state.cart.ids }),
  line: (state, own) => ({ line: state.cart.byId[own.id as string] }),
  total: (state) => ({ total: totalOf(state.cart) }),
  itemCount: (state) => ({ itemCount: itemCountOf(state.cart) }),
  field: (state, own) => ({ field: state.fields[own.id as string] }),
  errorCount: (state) => ({ errorCount: errorCountOf(state.fields) }),
};

/** Without a mapState, connect does not subscribe. */
function mapStateFor(reads: readonly StateRead[]): MapState | null {
  const parts = reads.map((read) => mapStates[read]);
  if (parts.length < 2) return parts[0] ?? null;
  return (state, own) => Object.assign({}, ...parts.map((part) => part(state, own)));
}

export default defineStore({
  ...redux,
  bind({ name, reads, View }) {
    const Inner = (props: ViewProps) => View(props);
    Inner.displayName = name;
    if (reads.length === 0) return Inner;
    const mapDispatch = reads.includes("actions") ? () => ({ actions }) : undefined;
    return connect(mapStateFor(reads.filter((read) => read !== "actions")), mapDispatch)(Inner);
  },
});
