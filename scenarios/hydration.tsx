// The page of `statebench hydration`: an effect restores a saved theme while the code of a list is still on its way.
import {
  type ComponentType,
  createContext,
  lazy,
  type ReactNode,
  Suspense,
  startTransition,
  useContext,
  useEffect,
} from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState } from "../contracts/model.ts";
import type { Store } from "../contracts/store-contract.ts";

const ROWS = 100;
const eachRow = <Item,>(make: (key: number) => Item): Item[] =>
  Array.from({ length: ROWS }, (_, key) => make(key));

/** One request, as both the server and the browser know it. */
export interface Visit {
  user: string;
  rowsShowTheme: boolean;
  /** How the saved theme is set, if there is one. */
  restores?: "at-once" | "transition";
}

/** It never changes, so it wakes nothing. */
const VisitContext = createContext({} as Visit & { LateList: ComponentType<Props> });

function RowView({ user }: Props<"user">): ReactNode {
  return <li>{user}</li>;
}
const Row = connect({ name: "Row", reads: ["user"] }, RowView);

function ThemedRowView({ user, theme }: Props<"user" | "theme">): ReactNode {
  return <li>{`${user} ${theme}`}</li>;
}
const ThemedRow = connect({ name: "Row", reads: ["user", "theme"] }, ThemedRowView);

function Rows({ drill }: Props): ReactNode {
  const Shown = useContext(VisitContext).rowsShowTheme ? ThemedRow : Row;
  return (
    <ul>
      {eachRow((key) => (
        <Shown key={key} drill={drill} />
      ))}
    </ul>
  );
}
const List = connect({ name: "List", renders: [Row, ThemedRow] }, ({ drill }: Props) => (
  <Rows drill={drill} />
));

function Restore({ actions }: Props<"actions">): ReactNode {
  const { restores } = useContext(VisitContext);
  // Once, though plain Context makes new actions in each render.
  useEffect(() => {
    if (restores === "transition") startTransition(() => actions.toggleTheme());
    else if (restores) actions.toggleTheme();
  }, []);
  return null;
}

function HeaderView({ theme, actions }: Props<"theme" | "actions">): ReactNode {
  return (
    <>
      <h1>{theme}</h1>
      <Restore actions={actions} />
    </>
  );
}
const Header = connect({ name: "Header", reads: ["theme", "actions"] }, HeaderView);

function Boundary({ drill }: Props): ReactNode {
  const { LateList } = useContext(VisitContext);
  return (
    <Suspense fallback={<progress />}>
      <LateList drill={drill} />
    </Suspense>
  );
}
// A component of its own. Right beside a reader, React 19 misses a context's change, and the list fails to hydrate.
const Content = connect({ name: "Content", renders: [List] }, ({ drill }: Props) => (
  <Boundary drill={drill} />
));

const Screen = connect({ name: "Screen", renders: [Header, Content] }, ({ drill }: Props) => (
  <main>
    <Header drill={drill} />
    <Content drill={drill} />
  </main>
));

/** The list's code arrives when `arrival` resolves. */
export function pageFor({ Provider }: Store, visit: Visit, arrival: Promise<unknown>): ReactNode {
  const LateList = lazy(() => arrival.then(() => ({ default: List })));
  const initial = createState({ session: { user: visit.user, locale: "en-GB" } });
  return (
    <VisitContext.Provider value={{ ...visit, LateList }}>
      {Provider ? (
        <Provider initial={initial}>
          <Screen />
        </Provider>
      ) : (
        <Screen />
      )}
    </VisitContext.Provider>
  );
}

/** What the heading and then each row must show. */
export const expected = ({ user, rowsShowTheme }: Visit, theme: string): string[] => [
  theme,
  ...eachRow(() => (rowsShowTheme ? `${user} ${theme}` : user)),
];
