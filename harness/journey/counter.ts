// Collects what a counting page reports, and turns a step's share of it into counts.
import type { CDPSession, Page } from "puppeteer-core";
import type { CauseKind, Message, Source } from "../page/journey/protocol.ts";
import type { Counts } from "../results/schema.ts";
import type { Names } from "./names.ts";
import type { Observer } from "./visit.ts";

const READABLE_MAJORS = [17, 18, 19];

/** Counts, or why there are none. */
export type Count = Counts | { unreadable: string };

interface Rendered {
  component: Source;
  kind: CauseKind;
  source: Source;
  renders: number;
  idle: number;
}

export class Counter implements Observer<Count> {
  readonly script = "hook.ts";
  /** Each React that the visit met. */
  readonly reacts = new Map<string, { isDevelopment: boolean }>();
  private session!: CDPSession;
  /** For each document that is open. */
  private readonly documents = new Map<
    number,
    { sources: Source[]; versions: string[]; hasRendered: boolean }
  >();
  private step = {
    rendered: [] as Rendered[],
    commits: 0,
    domMutations: 0,
    versions: [] as string[],
    isBroken: false,
  };

  constructor(private readonly names: Names) {}

  private receive(message: Message, id: number): void {
    const document = this.documents.get(id) ?? { sources: [], versions: [], hasRendered: false };
    this.documents.set(id, document);
    const { step } = this;
    if (message.type === "mutations") step.domMutations += message.count;
    else if (message.type === "unreadable") step.isBroken = true;
    else if (message.type === "react") {
      this.reacts.set(message.version, message);
      document.versions.push(message.version);
    } else {
      step.commits++;
      step.versions = [...new Set([...step.versions, ...document.versions])];
      for (const source of message.newSources) document.sources.push(source);
      for (const [component, kind, source, renders, idle] of message.tallies) {
        document.hasRendered = true;
        step.rendered.push({
          component: document.sources[component] ?? {},
          kind,
          source: document.sources[source] ?? {},
          renders,
          idle,
        });
      }
    }
  }

  async attach(page: Page, session: CDPSession): Promise<void> {
    this.session = session;
    page.on("response", (response) => this.names.note(response));
    session.on(
      "Runtime.bindingCalled",
      ({ name, payload, executionContextId }) =>
        name === "statebenchSend" && this.receive(JSON.parse(payload), executionContextId),
    );
    session.on("Runtime.executionContextDestroyed", ({ executionContextId }) =>
      this.documents.delete(executionContextId),
    );
    session.on("Runtime.executionContextsCleared", () => this.documents.clear());
    await session.send("Runtime.enable");
    await session.send("Runtime.addBinding", { name: "statebenchSend" });
  }

  /** Zero renders is a finding only on a page where renders have been seen. */
  private whyUnreadable({ versions, isBroken, rendered }: Counter["step"]): string | undefined {
    const open = [...this.documents.values()];
    const all = [...versions, ...open.flatMap((document) => document.versions)];
    const strange = all.find((version) => !READABLE_MAJORS.includes(Number.parseInt(version, 10)));
    if (strange)
      return `It runs React ${/^[\w.-]{1,40}/.exec(strange)}, and statebench can read only ${READABLE_MAJORS.join(", ")}.`;
    if (isBroken) return "React's tree has a shape that statebench cannot read.";
    if (rendered.length > 0 || open.some(({ hasRendered }) => hasRendered)) return undefined;
    return all.length > 0
      ? "React is loaded, but no component was seen to render. The app may have turned off the hook of React DevTools."
      : "No React was found on the page. Preact and other look-alikes cannot be read, nor can an app that turns off the hook of React DevTools.";
  }

  async read(): Promise<Count> {
    // Messages come in order, so this reply follows all that the page has sent.
    await this.session.send("Runtime.evaluate", { expression: "0" });
    const { step } = this;
    this.step = { rendered: [], commits: 0, domMutations: 0, versions: [], isBroken: false };
    const unreadable = this.whyUnreadable(step);
    if (unreadable) return { unreadable };

    const rendersBy = new Map<string, number>();
    const causes = new Map<string, NonNullable<Counts["causes"]>[number]>();
    for (const { component, kind, renders, idle, ...rest } of step.rendered) {
      const [name, source] = [await this.names.nameOf(component), await this.names.nameOf(rest.source)];
      rendersBy.set(name, (rendersBy.get(name) ?? 0) + renders);
      const cause = causes.get(`${kind} ${source}`) ?? { kind, source, renders: 0, idle: 0 };
      causes.set(`${kind} ${source}`, {
        ...cause,
        renders: cause.renders + renders,
        idle: cause.idle + idle,
      });
    }
    return {
      rendersBy: Object.fromEntries([...rendersBy].sort(([a], [b]) => (a < b ? -1 : 1))),
      commits: step.commits,
      domMutations: step.domMutations,
      callsBy: {},
      causes: [...causes.values()].sort((a, b) => b.renders - a.renders || (a.source < b.source ? -1 : 1)),
    };
  }
}
