// Collects what a counting page reports, and turns a step's share of it into counts.

import type { CDPSession, Page, Protocol } from "puppeteer-core";
import { sum } from "simple-statistics";
import { groupBy, unique } from "../results/keys.ts";
import type { Cause, Counts } from "../results/schema.ts";
import { causeKey } from "./causes.ts";
import { Document } from "./document.ts";
import { loadInPage } from "./load-in-page.ts";
import type { Component, Names } from "./names.ts";
import type { Flow, Message, Screen, Tally } from "./page/protocol.ts";
import { withoutSecrets } from "./plan.ts";
import { ProcessorShare } from "./processor-share.ts";
import type { ScreenChange } from "./step-ending.ts";
import type { Tabs } from "./tabs.ts";
import type { Trouble } from "./trouble.ts";
import type { Observer } from "./visit.ts";
import { type Advice, adviceFor } from "./what-if.ts";

const READABLE_MAJORS = [17, 18, 19];
const LARGEST_SCRIPT_BYTES = 50e6;

export interface Counted {
  counts: Counts;
  /** If React threw some calls away: those that it kept. */
  keptCalls?: number;
  advice: Advice[];
  screenChange: ScreenChange;
  /** The renderers other than React DOM that worked. */
  renderers: { name?: string; isCounted: boolean }[];
}

export type Count = Counted | { unreadable: string };

interface Rendered {
  document: Document;
  tally: Tally;
}

interface Step {
  rendered: Rendered[];
  flows: { document: Document; flow: Flow }[];
  renderers: Map<string | undefined, Extract<Message, { type: "renderer" }>>;
  bailOuts: { document: Document; component: number }[];
  calls: number;
  /** Those of them that follow a component setting its own state as it renders. */
  repeatedCalls: number;
  mounts: number;
  commits: number;
  domMutations: number;
  versions: string[];
  isBroken: boolean;
}

const emptyStep = (): Step => ({
  rendered: [],
  flows: [],
  renderers: new Map(),
  bailOuts: [],
  calls: 0,
  repeatedCalls: 0,
  mounts: 0,
  commits: 0,
  domMutations: 0,
  versions: [],
  isBroken: false,
});

/** Two components may share a name. Until a whole app has been counted, a name is followed by this and its file. */
export const IN_FILE = "\0";

const keyOf = ({ name, place }: Component): string =>
  place && !place.library ? `${name}${IN_FILE}${place.file}${IN_FILE}${place.line}` : name;

const add = (counts: Map<string, number>, name: string, count: number): unknown =>
  counts.set(name, (counts.get(name) ?? 0) + count);

export class Counter implements Observer<Count> {
  readonly script = "hook.ts";
  /** Each React that the visit met. */
  readonly reacts = new Map<string, { isDevelopment: boolean }>();
  /** The documents that are open in each tab. */
  private readonly tabs = new Map<CDPSession, Map<number, Document>>();
  private readonly failedScripts: string[] = [];
  private readonly share = new ProcessorShare();
  private step = emptyStep();
  private askTabs?: Tabs;
  private screen: Screen = { text: "", markup: "" };

  constructor(private readonly names: Names) {}

  private receive(message: Message, document: Document, trouble: Trouble): void {
    const { step } = this;
    const note = (tallies: Tally[]): void => {
      document.hasRendered ||= tallies.length > 0;
      for (const tally of tallies) step.rendered.push({ document, tally });
    };
    if (message.type === "mutations") step.domMutations += message.count;
    else if (message.type === "calls") {
      step.calls += message.count;
      step.repeatedCalls += message.repeated;
    } else if (message.type === "effects") note(message.tallies);
    else if (message.type === "unreadable") step.isBroken = true;
    else if (message.type === "renderer") step.renderers.set(message.name, message);
    else if (message.type === "react") {
      this.reacts.set(message.version, message);
      document.versions.push(message.version);
    } else {
      step.commits++;
      step.mounts += message.mounts;
      step.calls += message.otherCalls;
      step.versions = [...new Set([...step.versions, ...document.versions])];
      for (const source of message.newSources) document.sources.push(source);
      for (const component of message.bailOuts) step.bailOuts.push({ document, component });
      for (const origin of message.newOrigins) document.origins.push(origin);
      if (message.flow) step.flows.push({ document, flow: message.flow });
      note(message.tallies);
      const { boundary = 0, messages = [] } = message.caught ?? {};
      for (const text of messages)
        trouble.report(
          text,
          async () => `the error boundary ${(await document.componentAt(boundary)).name} caught an error`,
        );
    }
  }

  private watchScripts(tab: CDPSession): void {
    const scripts = new Map<
      string,
      Pick<Protocol.Network.Response, "url"> & Partial<Protocol.Network.Response>
    >();
    const fail = (url: string, why: string): unknown =>
      this.failedScripts.push(`${withoutSecrets(url).replace(/^https?:\/\/127\.0\.0\.1:\d+/, "")} (${why})`);
    tab.on("Network.requestWillBeSent", ({ requestId, type, request }) => {
      if (type === "Script") scripts.set(requestId, { url: request.url });
    });
    tab.on("Network.responseReceived", ({ requestId, type, response }) => {
      if (type !== "Script") return;
      if (response.status >= 400) fail(response.url, `HTTP ${response.status}`);
      else if (response.mimeType === "text/html") fail(response.url, "the server sent a page in its place");
      scripts.set(requestId, response);
    });
    tab.on("Network.loadingFailed", ({ requestId, errorText }) => {
      const script = scripts.get(requestId);
      if (script && script.status === undefined) fail(script.url, errorText);
    });
    tab.on("Network.loadingFinished", ({ requestId }) => {
      const { url = "", status, headers = {} } = scripts.get(requestId) ?? {};
      if (status !== 200 || this.names.scripts.byUrl.has(url)) return;
      const text = tab
        .send("Network.getResponseBody", { requestId })
        .then(({ body, base64Encoded }) => (base64Encoded ? Buffer.from(body, "base64").toString() : body));
      this.names.scripts.note(url, text, headers);
    });
  }

  attach(tab: CDPSession, trouble: Trouble): Promise<unknown> {
    const documents = new Map<number, Document>();
    this.tabs.set(tab, documents);
    this.watchScripts(tab);
    tab.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
      if (name !== "statebenchSend") return;
      const document = documents.get(executionContextId) ?? new Document(this.names, tab, executionContextId);
      documents.set(executionContextId, document);
      this.receive(JSON.parse(payload), document, trouble);
    });
    tab.on("Runtime.executionContextDestroyed", ({ executionContextId }) =>
      documents.delete(executionContextId),
    );
    tab.on("Runtime.executionContextsCleared", () => documents.clear());
    return Promise.all([
      tab.send("Runtime.enable"),
      tab.send("Performance.enable"),
      tab.send("Runtime.addBinding", { name: "statebenchSend" }),
      tab.send("Network.enable", {
        maxResourceBufferSize: LARGEST_SCRIPT_BYTES,
        maxTotalBufferSize: 4 * LARGEST_SCRIPT_BYTES,
      }),
    ]);
  }

  /** Zero renders is a finding only on a page where renders have been seen. */
  private whyUnreadable({ versions, isBroken, rendered }: Step): string | undefined {
    const open = [...this.tabs].flatMap(([tab, documents]) => (tab.detached ? [] : [...documents.values()]));
    const all = [...versions, ...open.flatMap((document) => document.versions)];
    const strange = all.find((version) => !READABLE_MAJORS.includes(Number.parseInt(version, 10)));
    if (strange)
      return `It runs React ${/^[\w.-]{1,40}/.exec(strange)}, and statebench can read only ${READABLE_MAJORS.join(", ")}.`;
    if (isBroken) return "React's tree has a shape that statebench cannot read.";
    if (rendered.length > 0 || open.some(({ hasRendered }) => hasRendered)) return undefined;
    if (all.length === 0 && this.failedScripts.length > 0)
      return `No React was found on the page, where a script failed to load: ${[...new Set(this.failedScripts)].slice(0, 3).join(", ")}.`;
    if (all.length === 0 && this.names.scripts.byUrl.size === 0)
      return "No React was found on the page, which loaded no script file. Check the app's address and `path`.";
    return all.length > 0
      ? "React is loaded, but no component was seen to render. The app may have turned off the hook of React DevTools."
      : "No React was found on the page. Preact and other look-alikes cannot be read, nor can an app that turns off the hook of React DevTools.";
  }

  whyBlank(): string | undefined {
    return this.whyUnreadable(this.step);
  }

  watch(_: Page, tabs: Tabs): void {
    this.askTabs = tabs;
  }

  /** Since it was last taken. */
  private async takeScreenChange(): Promise<ScreenChange> {
    const screens = [...((await this.askTabs?.ask("screen"))?.values() ?? [])].flat();
    const joined = (part: keyof Screen): string =>
      screens.map((screen) => (typeof screen === "string" ? "" : screen[part])).join();
    const before = this.screen;
    this.screen = { text: joined("text"), markup: joined("markup") };
    return (["text", "markup"] as const).find((part) => this.screen[part] !== before[part]) ?? "nothing";
  }

  async read(isUnused = false): Promise<Count> {
    // Messages come in order, so this reply follows all that the page has sent.
    const screenChange = await this.takeScreenChange();
    const { step } = this;
    this.step = emptyStep();
    const tab = [...this.tabs.keys()].find(({ detached }) => !detached);
    const share = tab ? await this.share.take(tab) : 1;
    for (const { flow } of step.flows) flow.ms *= share;
    // Names would be looked up before a login, which their source maps may need.
    const unreadable = isUnused ? "It was not read." : this.whyUnreadable(step);
    if (unreadable) return { unreadable };

    this.names.scripts.asThePage = tab && ((url) => loadInPage(tab, url));
    const [rendersBy, bailOutsBy] = [new Map<string, number>(), new Map<string, number>()];
    const parts: Cause[] = [];
    for (const { document, tally } of step.rendered) {
      const [component, origin, renders, idle] = tally;
      add(rendersBy, keyOf(await document.componentAt(component)), renders);
      parts.push({ ...(await document.causeAt(origin)), renders, idle });
    }
    for (const { document, component } of step.bailOuts)
      add(bailOutsBy, keyOf(await document.componentAt(component)), 1);
    const causes = [
      ...groupBy(
        parts.toSorted((a, b) => b.renders - a.renders),
        causeKey,
      ).values(),
    ].map(
      (same): Cause => ({
        ...(same[0] as Cause),
        changed: same.every(({ changed }) => changed)
          ? unique(same.flatMap(({ changed = [] }) => changed)).sort()
          : undefined,
        renders: sum(same.map(({ renders }) => renders)),
        idle: sum(same.map(({ idle }) => idle)),
      }),
    );
    const kept = sum([...rendersBy.values(), ...bailOutsBy.values()]);
    const counts = {
      rendersBy: Object.fromEntries(rendersBy),
      // Another tool may have taken over the place that calls are counted at.
      componentCalls: Math.max(step.calls, kept),
      mounts: step.mounts,
      bailOutsBy: Object.fromEntries(bailOutsBy),
      commits: step.commits,
      domMutations: step.domMutations,
      callsBy: {},
      causes: causes.sort((a, b) => b.renders - a.renders || (a.source < b.source ? -1 : 1)),
    };
    const renderers = [...step.renderers.values()].map(async ({ name, stack }) => ({
      name: name ?? (await this.names.scripts.framesOf(stack))[0]?.library,
      isCounted: !!name,
    }));
    return {
      counts,
      screenChange,
      keptCalls: step.calls - step.repeatedCalls > kept ? kept : undefined,
      advice: await adviceFor(step.flows, causes),
      renderers: await Promise.all(renderers),
    };
  }
}
