// A few DOM nodes for each part, and no components.
import type { Kit } from "./kit.ts";

const css = `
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
.panel { display: grid; gap: 4px; padding: 6px; border: 1px solid #ccd }
[aria-invalid=true] { border-color: #c22 }
`;

export default {
  css,
  page: (header, content) => (
    <div>
      {header}
      <main>{content}</main>
    </div>
  ),
  header: ({ theme, title }, account, cart) => (
    <header className={theme}>
      <h1>{title}</h1>
      <span data-probe="header theme">{theme}</span>
      {account}
      {cart}
    </header>
  ),
  label: ({ probe, text }) => <span data-probe={probe}>{text}</span>,
  badge: ({ probe, text }) => (
    <b className="badge" data-probe={probe}>
      {text}
    </b>
  ),
  summary: (content) => <span className="badge">{content}</span>,
  toolbar: (content, id) => (
    <div className="toolbar" id={id}>
      {content}
    </div>
  ),
  button: ({ id, text, onClick }) => (
    <button type="button" id={id} onClick={onClick}>
      {text}
    </button>
  ),

  panel: (content) => <section className="panel">{content}</section>,
  group: (content) => <div className="tiles">{content}</div>,
  chip: ({ probe, text }, theme) => (
    <span className={theme ? `tile ${theme}` : "tile"} data-probe={probe}>
      {text}
    </span>
  ),
  switchButton: (onClick) => (
    <button type="button" className="tile switch" onClick={onClick}>
      Switch
    </button>
  ),

  tiles: (content) => <ul className="tiles">{content}</ul>,
  tile: ({ probe, text }) => (
    <li className="tile light" data-probe={probe}>
      {text}
    </li>
  ),

  cart: (rows) => <ul>{rows}</ul>,
  cartRow: ({ id, name, quantity, subtotal, onAdd, onRemove }) => (
    <li className="row" id={id}>
      <span data-probe="name">{name}</span>
      <span data-probe="quantity">{quantity}</span>
      <button type="button" className="more" onClick={() => onAdd(1)}>
        +
      </button>
      <b data-probe="subtotal">{subtotal}</b>
      <button type="button" className="remove" onClick={onRemove}>
        Remove
      </button>
    </li>
  ),

  result: ({ name, price, query, isMatch }) => (
    <li className="row">
      <span>{name}</span>
      <span>{isMatch ? "matches" : "lacks"}</span>
      <b data-probe="query">{query}</b>
      <span>{price}</span>
    </li>
  ),

  form: (fields) => <ul>{fields}</ul>,
  field: ({ id, label, value, isInvalid, onChange }) => (
    <li className="row">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        data-probe="field"
        value={value}
        aria-invalid={isInvalid}
        onChange={(event) => onChange(event.target.value)}
      />
    </li>
  ),
} satisfies Kit as Kit;
