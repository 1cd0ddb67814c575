// The legacy libraries are installed on demand, so the parts that their stores use are declared here.

declare module "recoil" {
  import type { ReactNode } from "react";

  export interface Value<T> {
    readonly key: string;
    readonly type?: T;
  }
  export type Setter = <T>(state: Value<T>, value: T | ((previous: T) => T)) => void;
  export function atom<T>(options: { key: string; default: T }): Value<T>;
  export function atomFamily<T>(options: { key: string }): (id: string) => Value<T>;
  export function selector<T>(options: {
    key: string;
    get(tools: { get<V>(value: Value<V>): V }): T;
  }): Value<T>;
  export function useRecoilValue<T>(value: Value<T>): T;
  export function useRecoilCallback<F>(make: (tools: { set: Setter }) => F, dependencies: unknown[]): F;
  export function RecoilRoot(props: {
    initializeState(tools: { set: Setter }): void;
    children: ReactNode;
  }): ReactNode;
}

declare module "unstated" {
  import type { ReactNode } from "react";

  export class Container<State> {
    state: State;
    setState(update: (state: State) => Partial<State>): Promise<void>;
  }
  export function Provider(props: { children: ReactNode }): ReactNode;
  export function Subscribe(props: { to: object[]; children(): ReactNode }): ReactNode;
}

declare module "fluxurious" {
  import type { ComponentType, ReactNode } from "react";

  export class Event<Payload> {
    constructor(name: string);
    publish(payload: Payload): void;
    subscribe(subscriber: (payload: Payload) => void): () => void;
  }
  export class Store<State> {
    constructor(name: string, initial: State);
    state: State;
    makeSubscriber<Payload>(reducer: (payload: Payload, state: State) => State): (payload: Payload) => void;
  }
  export class Context<State> {
    constructor(name: string);
    Provider: ComponentType<{ store: Store<State>; children: ReactNode }>;
    Consumer: ComponentType<{ children(state: State): ReactNode }>;
  }
}
