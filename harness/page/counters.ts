// Counts renders, commits and DOM mutations. Only counting bundles hold this module, and it loads
// before react-dom. Components are not changed: each is wrapped as an element is made from it, so a
// render is counted exactly when React calls it, whether or not the result is thrown away.
import React from "react";
import runtime from "react/jsx-runtime";
import type { StepCounts } from "./protocol.ts";

type Fn = ((...args: unknown[]) => unknown) & { displayName?: string };
interface Wrapper {
  $$typeof?: symbol;
  displayName?: string;
  type?: unknown;
  render?: unknown;
}

let rendersBy = new Map<string, number>();
let commits = 0;
let domMutations = 0;
let rendering = "";
const counted = new WeakMap<object, unknown>();

/** Called with React's root after each commit. */
export const commitListeners: ((root: unknown) => void)[] = [];

function count(name: string): void {
  rendering = name;
  rendersBy.set(name, (rendersBy.get(name) ?? 0) + 1);
}

function countCalls(fn: Fn, name: string): Fn {
  return new Proxy(fn, {
    apply(target, self, args) {
      count(name);
      return Reflect.apply(target, self, args);
    },
  });
}

function wrap(type: Fn | Wrapper, outerName?: string): unknown {
  if (typeof type === "function") {
    // The bundler tells functions of one name apart by a suffix.
    const name = type.displayName ?? outerName ?? (type.name.replace(/\$\d+$/, "") || "Anonymous");
    if (!type.prototype?.isReactComponent) return countCalls(type, name);
    type.prototype.render = countCalls(type.prototype.render, name);
  } else if (type.$$typeof === Symbol.for("react.memo")) {
    type.type = countedType(type.type, type.displayName);
  } else if (type.$$typeof === Symbol.for("react.forward_ref")) {
    type.render = countedType(type.render, type.displayName ?? outerName);
  }
  return type;
}

function countedType(type: unknown, outerName?: string): unknown {
  if (!type || (typeof type !== "function" && typeof type !== "object")) return type;
  if (!counted.has(type)) {
    const wrapped = wrap(type, outerName);
    counted.set(type, wrapped).set(wrapped as object, wrapped);
  }
  return counted.get(type);
}

/** React calls a Consumer's child in place of a component, so that is a render too. */
function countedChild(type: unknown, child: unknown): unknown {
  const kind = (type as Wrapper | undefined)?.$$typeof?.description;
  const isConsumer = typeof child === "function" && (kind === "react.consumer" || kind === "react.context");
  return isConsumer ? countCalls(child as Fn, `${rendering}.Consumer`) : child;
}

function intercept(module: object, name: string): void {
  const functions = module as Record<string, Fn>;
  const create = functions[name] as Fn;
  functions[name] = (type, props, ...rest) => {
    const child = (props as { children?: unknown } | null)?.children;
    if (rest.length > 0) rest[0] = countedChild(type, rest[0]);
    const given =
      typeof child === "function" ? { ...(props as object), children: countedChild(type, child) } : props;
    return create(countedType(type), given, ...rest);
  };
}

intercept(React, "createElement");
intercept(runtime, "jsx");
intercept(runtime, "jsxs");

Object.assign(window, {
  __REACT_DEVTOOLS_GLOBAL_HOOK__: {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot(_renderer: number, root: unknown) {
      commits++;
      for (const listener of commitListeners) listener(root);
    },
  },
});

const observer = new MutationObserver((records) => {
  domMutations += records.length;
});
observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });

/** The counts since the last call. */
export function takeCounts(): StepCounts {
  const counts = {
    rendersBy: Object.fromEntries(rendersBy),
    commits,
    domMutations: domMutations + observer.takeRecords().length,
  };
  rendersBy = new Map();
  commits = 0;
  domMutations = 0;
  return counts;
}
