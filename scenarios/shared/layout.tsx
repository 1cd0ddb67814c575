import type { ReactNode } from "react";
import { connect, type Props } from "../../contracts/connect.ts";
import type { AppState } from "../../contracts/model.ts";
import type { Probe, Scenario } from "../../contracts/scenario-contract.ts";
import { kit } from "../kits/current.ts";

export const PRODUCTS = [
  "Desk lamp",
  "Notebook",
  "Kettle",
  "Backpack",
  "Headphones",
  "Plant pot",
  "Umbrella",
];

export function money(cents: number): string {
  return `$${(cents / 100).toFixed(2)}`;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function AccountView({ user, locale }: Props<"user" | "locale">): ReactNode {
  "use memo";
  return kit.label({ probe: "account", text: `${user} (${locale})` });
}
const Account = connect({ name: "Account", reads: ["user", "locale"] }, AccountView);

function CartBadgeView({ itemCount, total }: Props<"itemCount" | "total">): ReactNode {
  return kit.summary(
    <>
      <b data-probe="item count">{itemCount}</b> items <b data-probe="total">{money(total)}</b>
    </>,
  );
}
const CartBadge = connect({ name: "CartBadge", reads: ["itemCount", "total"] }, CartBadgeView);

function HeaderView({ title, theme, drill }: Props<"theme", { title: string }>): ReactNode {
  return kit.header({ theme, title }, <Account drill={drill} />, <CartBadge drill={drill} />);
}
export const Header = connect(
  { name: "Header", reads: ["theme"], renders: [Account, CartBadge] },
  HeaderView,
);

/** A screen inside the kit's own theme, where it has one. */
export function themed(Screen: Scenario["Screen"]): Scenario["Screen"] {
  const { ThemeProvider } = kit;
  if (!ThemeProvider) return Screen;
  return connect(
    { name: "Theme", reads: ["theme"], renders: [Screen] },
    ({ theme, size, drill }: Props<"theme", { size: number }>) => (
      <ThemeProvider theme={theme}>
        <Screen size={size} drill={drill} />
      </ThemeProvider>
    ),
  );
}

export function expectedHeader({ theme, session, cart }: Readonly<AppState>): Probe[] {
  return [
    ["header theme", theme],
    ["account", `${session.user} (${session.locale})`],
    ["item count", String(cart.reduce((sum, line) => sum + line.quantity, 0))],
    ["total", money(cart.reduce((sum, line) => sum + line.price * line.quantity, 0))],
  ];
}
