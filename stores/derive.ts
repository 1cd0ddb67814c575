// Starts from a built-in store, to ask what one hook or action would cost if it were written differently.
import { createElement } from "react";
import { type Actions, type Binding, bindHooks, type Hooks, type ReadName, type Store } from "statebench";

export interface Changes {
  title?: string;
  hooks?: Partial<Omit<Hooks, "actions">>;
  /** Gets the store's own actions, and gives those that replace some of them. */
  actions?(own: Actions): Partial<Actions>;
}

function replacing(change: NonNullable<Changes["actions"]>): (own: Actions) => Actions {
  const made = new WeakMap<Actions, Actions>();
  return (own) => {
    // A store's actions may be the methods of a class, which a spread would lose, or read-only, which would stop an assignment.
    if (!made.has(own)) made.set(own, Object.create(own, Object.getOwnPropertyDescriptors(change(own))));
    return made.get(own) as Actions;
  };
}

export function derive(base: Store, { title, hooks = {}, actions }: Changes): Store {
  const replace = actions && replacing(actions);
  const { hooks: own } = base.bind as { hooks?: Hooks };
  // Built as the store itself is, so that the two differ in nothing but the change.
  if (own)
    return {
      ...base,
      title,
      bind: bindHooks({ ...own, ...hooks, ...(replace && { actions: (id) => replace(own.actions(id)) }) }),
    };

  const given: Partial<Record<ReadName, (id: string) => unknown>> = hooks;
  return {
    ...base,
    title,
    bind(binding) {
      const changed = binding.reads.filter((read) => given[read]);
      if (changed.length === 0 && !(replace && binding.reads.includes("actions"))) return base.bind(binding);
      const View: Binding["View"] = (props) =>
        binding.View({
          ...props,
          ...Object.fromEntries(changed.map((read) => [read, given[read]?.(props.id as string)])),
          ...(replace && props.actions && { actions: replace(props.actions) }),
        });
      const reads = binding.reads.filter((read) => !given[read]);
      return base.bind({
        ...binding,
        reads,
        View,
        render: changed.length > 0 ? (props) => createElement(View, props) : View,
      });
    },
  };
}
