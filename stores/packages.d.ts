// These libraries are installed on demand, so the parts that their stores use are declared here.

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

declare module "react-waterfall" {
  export interface Waterfall<State, Action> {
    Provider: import("react").ComponentType<{ children: import("react").ReactNode }>;
    actions: { apply(action: Action): Promise<void> };
    connect<Own, Props>(
      mapState: (state: State, own: Own) => Props,
    ): (view: (props: Props) => import("react").ReactNode) => import("react").ComponentType<Own>;
  }
  export default function createStore<State, Action>(config: {
    initialState: State;
    actionsCreators: { apply(state: State, actions: unknown, action: Action): Partial<State> };
  }): Waterfall<State, Action>;
}

declare module "@tanstack/react-query" {
  export class QueryClient {
    constructor(options: object);
    clear(): void;
    setQueryData(key: string[], data: unknown): void;
  }
  export const QueryClientProvider: import("react").ComponentType<{
    client: QueryClient;
    children: import("react").ReactNode;
  }>;
  export function useQueryClient(): QueryClient;
  export const skipToken: symbol;
  export function useQuery<Data, Value>(options: {
    queryKey: string[];
    select?: (data: Data) => Value;
  }): { data: Value };
}

declare module "swr" {
  export type Mutate = <Data>(
    key: string,
    change: (data: Data) => Data,
    options: { revalidate: boolean },
  ) => Promise<unknown>;
  export const SWRConfig: import("react").ComponentType<{
    value: object;
    children: import("react").ReactNode;
  }>;
  export function useSWRConfig(): { mutate: Mutate };
}

declare module "swr/immutable" {
  export default function useSWRImmutable<Data>(key: string): { data: Data };
}

declare module "@preact/signals-react" {
  export interface Signal<Value> {
    value: Value;
  }
  export function signal<Value>(value: Value): Signal<Value>;
  export function computed<Value>(derive: () => Value): Readonly<Signal<Value>>;
  export function batch(changes: () => void): void;
}

declare module "nanostores" {
  export interface Store<Value> {
    get(): Value;
  }
  interface Atom<Value> extends Store<Value> {
    set(value: Value): void;
  }
  export function atom<Value>(value: Value): Atom<Value>;
  export interface MapStore<Value> extends Atom<Value> {
    setKey<Key extends keyof Value>(key: Key, value: Value[Key]): void;
  }
  export function map<Value>(value: Value): MapStore<Value>;
  export function computed<From, Value>(from: Store<From>, derive: (from: From) => Value): Store<Value>;
  export function batch(changes: () => void): void;
}

declare module "@nanostores/react" {
  export function useStore<Value>(
    store: import("nanostores").Store<Value>,
    options?: { keys: string[]; deps: unknown[] } | { ssr: "initial" },
  ): Value;
}

declare module "@xstate/store-react" {
  interface Store<Context, On> {
    getSnapshot(): { context: Context };
    trigger: {
      [Name in keyof On]: On[Name] extends (context: Context, ...event: infer Event) => unknown
        ? (...event: Event) => void
        : never;
    };
  }
  export function createStore<Context, On>(config: { context: Context; on: On }): Store<Context, On>;
  export function useSelector<Context, On, Value>(
    store: Store<Context, On>,
    select: (snapshot: { context: Context }) => Value,
  ): Value;
}

declare module "@tanstack/react-store" {
  interface Store<State> {
    setState(change: (state: State) => State): void;
  }
  export function createStore<State>(state: State): Store<State>;
  export function useSelector<State, Value>(store: Store<State>, select: (state: State) => Value): Value;
}

declare module "react-tracked" {
  export function createContainer<State, Update, Props>(
    useValue: (props: Props) => readonly [State, Update],
    options?: { concurrentMode: boolean },
  ): {
    Provider(props: Props & { children: import("react").ReactNode }): import("react").ReactNode;
    useTrackedState(): State;
    useSelector<Value>(select: (state: State) => Value): Value;
    useUpdate(): Update;
  };
}

declare module "@webkrafters/react-observable-context" {
  export interface ObservableContext<State> {
    store: { setState(changes: object): void; getState(paths: string[]): State };
    useStream(paths: Record<string, string>): { data: Record<string, unknown> };
    dispose(): void;
  }
  export function createEagleEye<State>(state: State): ObservableContext<State>;
}
