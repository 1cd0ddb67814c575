// Split contexts, where each consumer only picks narrow props and hands them to a memoized child.
// https://react.dev/reference/react/memo#updating-a-memoized-component-using-a-context
import { memo } from "react";
import { bindHooks, defineStore } from "statebench";
import { hooks, Provider } from "./context-split.tsx";

const bindConsumer = bindHooks(hooks);

export default defineStore({
  Provider,
  bind(binding) {
    if (binding.reads.length === 0) return bindConsumer(binding);
    const Child = memo(binding.View);
    return bindConsumer({ ...binding, View: (props) => <Child {...props} /> });
  },
});
