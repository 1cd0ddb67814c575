// An observable class with computed totals and writes inside actions. Every view is an observer,
// and a row reads the fields of its own observable line.
// https://mobx.js.org/react-optimizations.html
import { makeAutoObservable } from "mobx";
import { observer } from "mobx-react-lite";
import type { FunctionComponent } from "react";
import {
  type Actions,
  type AppState,
  bindHooks,
  defineStore,
  isInvalid,
  type Line,
  type OwnProps,
  type Theme,
} from "statebench";

class AppStore implements Actions {
  theme: Theme;
  session: AppState["session"];
  counter: number;
  lines: Map<string, Line>;
  fields: Map<string, string>;

  constructor({ theme, session, counter, cart, fields }: AppState) {
    this.theme = theme;
    this.session = session;
    this.counter = counter;
    this.lines = new Map(cart.map((line) => [line.id, line]));
    this.fields = new Map(Object.entries(fields));
    makeAutoObservable(this, {}, { autoBind: true });
  }

  get lineIds(): string[] {
    return [...this.lines.keys()];
  }

  /** Cached until a line comes or goes, so that the totals need not walk the map. */
  get allLines(): Line[] {
    return [...this.lines.values()];
  }

  get total(): number {
    return this.allLines.reduce((sum, line) => sum + line.price * line.quantity, 0);
  }

  get itemCount(): number {
    return this.allLines.reduce((sum, line) => sum + line.quantity, 0);
  }

  get errorCount(): number {
    return [...this.fields.values()].filter(isInvalid).length;
  }

  toggleTheme(): void {
    this.theme = this.theme === "light" ? "dark" : "light";
  }

  setUser(user: string): void {
    this.session.user = user;
  }

  setLocale(locale: string): void {
    this.session.locale = locale;
  }

  increment(): void {
    this.counter += 1;
  }

  changeQuantity(ids: readonly string[], by: number): void {
    for (const id of ids) (this.lines.get(id) as Line).quantity += by;
  }

  addLines(lines: readonly Line[]): void {
    for (const line of lines) this.lines.set(line.id, line);
  }

  removeLine(id: string): void {
    this.lines.delete(id);
  }

  clearCart(): void {
    this.lines.clear();
  }

  setFields(values: AppState["fields"]): void {
    for (const [id, value] of Object.entries(values)) this.fields.set(id, value);
  }
}

export let app: AppStore;

const bindReads = bindHooks({
  theme: () => app.theme,
  user: () => app.session.user,
  locale: () => app.session.locale,
  counter: () => app.counter,
  lineIds: () => app.lineIds,
  line: (id) => app.lines.get(id),
  total: () => app.total,
  itemCount: () => app.itemCount,
  field: (id) => app.fields.get(id),
  errorCount: () => app.errorCount,
  actions: () => app,
});

export default defineStore({
  load(initial) {
    app = new AppStore(initial);
  },
  bind(binding) {
    const component = bindReads(binding) as FunctionComponent<OwnProps>;
    return binding.reads.some((read) => read !== "actions") ? observer(component) : component;
  },
});
