// Split contexts, where a list reads its items and hands each memoized row its own.
// https://react.dev/learn/scaling-up-with-reducer-and-context
import { type Context, createContext, memo, type ReactNode, useContext } from "react";
import { type Binding, defineStore, type OwnProps, type ReadName } from "statebench";
import { CartContext, FieldsContext, hooks, Provider } from "./context-split.tsx";

type Item = "line" | "field";
/** A view hands every child the same opaque prop, so that holds all the items and a row takes its own. */
type Handed = Partial<Record<Item, Readonly<Record<string, unknown>>>>;

const isItem = (read: ReadName): read is Item => read === "line" || read === "field";
const itemOf = ({ drill, id }: OwnProps, item: Item): unknown =>
  (drill as Handed | undefined)?.[item]?.[id as string];

const tables = { line: () => useContext(CartContext).byId, field: () => useContext(FieldsContext) };

/** A row that was handed nothing, because its scenario does not say who renders it, reads the context itself. */
const Unchanging = createContext(undefined);
const useUnless = <Value,>(isHanded: boolean, context: Context<Value>): Value | undefined =>
  useContext((isHanded ? Unchanging : context) as Context<Value | undefined>);
const ownItem = {
  line: (id: string, isHanded: boolean) => useUnless(isHanded, CartContext)?.byId[id],
  field: (id: string, isHanded: boolean) => useUnless(isHanded, FieldsContext)?.[id],
};

function bind({
  reads,
  readsOfChildren = [],
  View,
}: Binding): ReturnType<typeof memo<(own: OwnProps) => ReactNode>> {
  const handsDown = readsOfChildren.filter(isItem);
  const items = reads.filter(isItem);

  function Bound(own: OwnProps): ReactNode {
    const id = own.id as string;
    const drill: Handed | undefined = handsDown.length > 0 ? {} : undefined;
    const props: Record<string, unknown> = { ...own, drill };
    for (const item of handsDown) (drill as Handed)[item] = tables[item]();
    for (const read of reads) {
      if (!isItem(read)) props[read] = hooks[read](id);
      else props[read] = ownItem[read](id, !!(own.drill as Handed | undefined)?.[read]) ?? itemOf(own, read);
    }
    return View(props);
  }

  // What `memo` would see if the row's item were a prop of its own.
  return memo(Bound, (a, b) => {
    for (const item of items) if (itemOf(a, item) !== itemOf(b, item)) return false;
    for (const key in b) if (key !== "drill" && a[key as "id"] !== b[key as "id"]) return false;
    for (const key in a) if (!(key in b)) return false;
    return true;
  });
}

export default defineStore({ Provider, bind });
