import type { ReactNode } from "react";
import { connect, type Props } from "../connect.ts";
import type { AppState } from "../model.ts";
import type { Probe } from "../scenario-contract.ts";

export function money(cents: number): string {
  return `$${(cents / 100).toFixed(2)}`;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function AccountView({ user, locale }: Props<"user" | "locale">): ReactNode {
  return <span data-probe="account">{`${user} (${locale})`}</span>;
}
const Account = connect({ name: "Account", reads: ["user", "locale"] }, AccountView);

function CartBadgeView({ itemCount, total }: Props<"itemCount" | "total">): ReactNode {
  return (
    <span className="badge">
      <b data-probe="item count">{itemCount}</b> items <b data-probe="total">{money(total)}</b>
    </span>
  );
}
const CartBadge = connect({ name: "CartBadge", reads: ["itemCount", "total"] }, CartBadgeView);

function HeaderView({ title, theme, drill }: Props<"theme", { title: string }>): ReactNode {
  return (
    <header className={theme}>
      <h1>{title}</h1>
      <span data-probe="header theme">{theme}</span>
      <Account drill={drill} />
      <CartBadge drill={drill} />
    </header>
  );
}
export const Header = connect(
  { name: "Header", reads: ["theme"], renders: [Account, CartBadge] },
  HeaderView,
);

export function expectedHeader({ theme, session, cart }: Readonly<AppState>): Probe[] {
  return [
    ["header theme", theme],
    ["account", `${session.user} (${session.locale})`],
    ["item count", String(cart.reduce((sum, line) => sum + line.quantity, 0))],
    ["total", money(cart.reduce((sum, line) => sum + line.price * line.quantity, 0))],
  ];
}

export const layoutCss = `
body { margin: 0; font: 14px/20px sans-serif; color: #1d2330; background: #f4f5f8 }
header { display: flex; gap: 16px; align-items: center; padding: 10px 16px; border-bottom: 1px solid #ccd }
h1 { flex: 1; margin: 0; font-size: 18px }
main { padding: 12px 16px }
ul { margin: 0; padding: 0; list-style: none }
button, input { font: inherit; border: 1px solid #99a; border-radius: 4px; background: #fff; color: #1d2330 }
.light { background: #fff; color: #1d2330 }
.dark { background: #1d2330; color: #f4f5f8 }
.badge { padding: 2px 10px; border-radius: 12px; background: #dbe4ff; color: #1d2330 }
.toolbar { display: flex; gap: 8px; align-items: center; margin-bottom: 12px }
.tiles { display: flex; flex-wrap: wrap; gap: 4px }
.tile { box-sizing: border-box; width: 92px; height: 24px; padding: 1px 6px; border: 1px solid #ccd; contain: strict }
.row { display: flex; gap: 10px; height: 24px; padding: 4px 10px; background: #fff; contain: strict }
.row:nth-child(even) { background: #eceef4 }
.row > :first-child { flex: 1 }
`;
