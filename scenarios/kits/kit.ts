import type { ComponentType, ReactNode } from "react";
import type { Theme } from "../../contracts/model.ts";

/** `probe` is the `data-probe` label of the element that shows the text. */
interface Shown {
  probe: string;
  text: ReactNode;
}

/**
 * What a scenario is drawn with. These are plain functions that a view calls, and not components, so a
 * screen has just the components that someone writing it with that library would have. A view with no JSX of its
 * own needs "use memo", or React Compiler passes it by.
 */
export interface Kit {
  css: string;
  /** Goes around the screen, if the kit has a theme of its own. */
  ThemeProvider?: ComponentType<{ theme: Theme; children: ReactNode }>;

  page(header: ReactNode, content: ReactNode): ReactNode;
  header(props: { theme: Theme; title: string }, account: ReactNode, cart: ReactNode): ReactNode;
  label(shown: Shown): ReactNode;
  /** One figure. */
  badge(shown: Shown): ReactNode;
  /** Figures among words. */
  summary(content: ReactNode): ReactNode;
  toolbar(content: ReactNode, id?: string): ReactNode;
  button(props: { id: string; text: string; onClick(): void }): ReactNode;

  panel(content: ReactNode): ReactNode;
  /** Holds the leaves of a panel: `chip` and `switchButton`, whose class is "switch". */
  group(content: ReactNode): ReactNode;
  chip(shown: Shown, theme?: Theme): ReactNode;
  switchButton(onClick: () => void): ReactNode;

  tiles(content: ReactNode): ReactNode;
  tile(shown: Shown): ReactNode;

  cart(rows: ReactNode): ReactNode;
  /** Its probes are "name", "quantity" and "subtotal", and its buttons' classes "more" and "remove". */
  cartRow(props: {
    id: string;
    name: string;
    quantity: number;
    subtotal: string;
    onAdd(amount: number): void;
    onRemove(): void;
  }): ReactNode;

  /** A row of `cart` that shows a search's query, with the probe "query". */
  result(props: { name: string; price: string; query: string; isMatch: boolean }): ReactNode;

  form(fields: ReactNode): ReactNode;
  /** Its input has the id, and the probe "field". */
  field(props: {
    id: string;
    label: string;
    value: string;
    isInvalid: boolean;
    onChange(value: string): void;
  }): ReactNode;
}
