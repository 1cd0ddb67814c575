// Names what started some renders as the app's author would know it, and finds its line.

import type { Cause } from "../../core/results/schema.ts";
import { cached } from "../../core/support/cache.ts";
import type { Origin } from "../page/protocol.ts";
import type { Component } from "./names.ts";
import type { Place, Scripts } from "./scripts.ts";

export type Named = Omit<Cause, "renders" | "idle">;

/** Each hook is a cause of its own. */
export const causeKey = ({ kind, source, where, remount }: Named): string =>
  `${kind} ${source} ${remount} ${where}`;

/** The app's call of a hook. */
export interface HookCall {
  name?: string;
  where: string;
  /** The key that a selector on that line picks, as `doc` in `(state) => state.doc`. */
  selects?: string;
  /** Other than a context. */
  hasArguments?: boolean;
}

/** Those that keep state outside React. Some tell React of a change through a plain state. */
const STORES: Record<string, string> = {
  zustand: "Zustand",
  "react-redux": "Redux",
  "@reduxjs/toolkit": "Redux Toolkit",
  jotai: "Jotai",
  recoil: "Recoil",
  valtio: "Valtio",
  swr: "SWR",
  "mobx-react": "MobX",
  "mobx-react-lite": "MobX",
  "@tanstack/react-query": "TanStack Query",
};
const TITLES: Record<string, string> = {
  ...STORES,
  "react-router": "React Router",
  "react-router-dom": "React Router",
  "@tanstack/react-router": "TanStack Router",
  next: "Next.js",
};
const REACT = ["react", "react-dom", "use-sync-external-store"];
/** Hooks whose first argument is the name that their author gave. */
const BY_ARGUMENT = /^use(Context|Atom(Value)?|Snapshot|Recoil(State|Value))?$/;

const titleOf = (library: string | undefined): string | undefined =>
  library && (Object.hasOwn(TITLES, library) ? TITLES[library] : library);
export const whereIs = (place: Pick<Place, "file" | "line"> | undefined): string | undefined =>
  place && `${place.file}:${place.line}`;

/** From the hook outwards, as far as the component. */
function callersIn(frames: readonly Place[]): Place[] {
  const isReact = ({ library }: Place): boolean => REACT.includes(library ?? "");
  const first = frames.findIndex((frame) => !isReact(frame));
  const callers = first < 0 ? [] : frames.slice(first);
  const end = callers.findIndex(isReact);
  return end < 0 ? callers : callers.slice(0, end);
}

/** What a call is of: `useCart` for `useCart(...)`, and `CartContext` for `useContext(CartContext)`. */
function calledAt({ lines, line, column }: Place): string | undefined {
  const here = lines[line - 1] ?? "";
  const calls = [
    ...`${here}\n${lines[line] ?? ""}`.matchAll(/([\w$][\w$.]*)(?:<[^()]*>)?\((?=\s*([\w$.]+\s*[,)[])?)/g),
  ].filter(({ index }) => index < here.length);
  const hooks = calls.filter(([, callee = ""]) => /(^|\.)use/.test(callee));
  const [, callee = "", given] =
    hooks.findLast(({ index }) => index <= column) ??
    hooks[0] ??
    calls.findLast(({ index }) => index <= column) ??
    [];
  const [hook, argument] = [callee.split(".").at(-1) ?? "", given?.replace(/\s*[,)[]$/, "")];
  if (hook === "useSyncExternalStore") return argument?.includes(".") ? argument.split(".")[0] : undefined;
  // An app's own hook of a store often has this name too, and takes a selector.
  if (hook === "useStore") return argument ?? callee;
  return BY_ARGUMENT.test(hook) ? argument : callee || undefined;
}

/** A component's lines. It ends before the next line that opens a declaration at the margin. */
export function bodyOf({ lines, line }: Place): string[] {
  const below = lines.slice(line - 1);
  const end = below.findIndex((text, at) => at > 0 && /^[a-z]/i.test(text));
  return below.slice(0, end < 0 ? undefined : end);
}

/** The line on which a component renders an element of this name, or else its first. */
export function elementIn(place: Place, name: string | undefined): Place {
  const opens = (line: string): boolean =>
    [" ", ">", "/", ".Provider"].some((after) => `${line} `.includes(`<${name}${after}`));
  return { ...place, line: place.line + Math.max(0, bodyOf(place).findIndex(opens)) };
}

export class CauseNames {
  /** A store is called what its first reader calls it. */
  private readonly stores = new Map<number, string>();

  constructor(
    private readonly scripts: Scripts,
    private readonly componentAt: (index: number) => Promise<Component>,
  ) {}

  /** A cause inside a library goes under the nearest component of the app. */
  private async inLibrary(
    origin: Origin,
    kind: Cause["kind"],
    library: string,
    name?: string,
  ): Promise<Named> {
    let under: Component | undefined;
    for (const index of origin.components) {
      const component = await this.componentAt(index);
      if (!component.place || component.place.library) continue;
      under = component;
      break;
    }
    const what = name ? `${name} (${library})` : library;
    return {
      kind,
      source: under ? `${what} in ${under.name}` : what,
      where: whereIs(under?.place),
      library,
      isInLibrary: true,
      under: under?.name,
    };
  }

  private async context(origin: Origin, holder: Component, [reader]: Place[]): Promise<Named> {
    const declared = reader && calledAt(reader);
    const name = origin.displayName ?? declared;
    const changed = origin.changed && (await this.scripts.keysInCode(origin.changed));
    const library = titleOf(holder.place?.library);
    if (library) return { ...(await this.inLibrary(origin, "context", library, name)), changed };
    const where = whereIs(holder.place && elementIn(holder.place, declared ?? name));
    return { kind: "context", source: name ?? numbered(holder, origin), where, changed };
  }

  private async store(origin: Origin, holder: Component, callers: Place[]): Promise<Named> {
    const call = callers.find(({ library }) => !library);
    const inside = callers.slice(0, call && callers.indexOf(call)).map((frame) => frame.library as string);
    const library = titleOf(
      inside.findLast((name) => Object.hasOwn(TITLES, name)) ?? inside.at(-1) ?? holder.place?.library,
    );
    if (library && !call && holder.place?.library) return this.inLibrary(origin, "store", library);
    const name = (call && calledAt(call)) ?? numbered(holder, origin);
    return {
      kind: "store",
      source: library ? `${name} (${library})` : name,
      where: whereIs(call ?? holder.place),
      library,
    };
  }

  async hookAt(stack: string | undefined): Promise<HookCall | undefined> {
    const call = callersIn(await this.scripts.framesOf(stack)).find(({ library }) => !library);
    if (!call) return undefined;
    const line = call.lines[call.line - 1] ?? "";
    return {
      name: calledAt(call),
      where: whereIs(call) as string,
      selects: /=>\s*\w+(?:\.\w+)*\.(\w+)\s*[,)]/.exec(line)?.[1],
      hasArguments: !/\buse(\w*(<.*>)?\(\)|(Context)?\()/.test(line),
    };
  }

  async nameOf(origin: Origin): Promise<Named> {
    const { kind, components, identity, remount } = origin;
    const holder = components[0] === undefined ? { name: "Context" } : await this.componentAt(components[0]);
    const callers = callersIn(await this.scripts.framesOf(origin.stack));
    if (kind === "context") return this.context(origin, holder, callers);
    if (kind === "store" || (kind === "state" && Object.hasOwn(STORES, callers[0]?.library ?? ""))) {
      const named = { ...(await this.store(origin, holder, callers)), changed: origin.changed };
      if (identity === undefined || named.isInLibrary) return named;
      return { ...named, source: cached(this.stores, identity, () => named.source) };
    }
    const library = titleOf(holder.place?.library);
    if (library) return { ...(await this.inLibrary(origin, kind, library)), remount };
    const call = callers.find((frame) => !frame.library);
    const inside = call && callers[0]?.library;
    const hook = inside && calledAt(call);
    return {
      kind,
      remount,
      source: hook ? `${hook} in ${holder.name}` : holder.name,
      where: whereIs(call ?? holder.place),
      library: titleOf(inside),
    };
  }
}

const numbered = ({ name }: Component, { nth = 1 }: Origin): string => (nth > 1 ? `${name} #${nth}` : name);
