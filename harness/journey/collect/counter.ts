// Collects what a counting page reports, and hands a step's share of it on to be counted.

import type { CDPSession, Page, Protocol } from "puppeteer-core";
import { unique } from "../../core/results/keys.ts";
import { type Advice, adviceFor } from "../advise/advise.ts";
import type { PageErrors } from "../drive/page-errors.ts";
import type { Tabs } from "../drive/tabs.ts";
import type { Observer } from "../drive/visit.ts";
import { loadInPage } from "../name/load-in-page.ts";
import type { Names } from "../name/names.ts";
import type { Message, Screen } from "../page/protocol.ts";
import { withoutSecrets } from "../plan/plan.ts";
import type { Counts } from "../results.ts";
import { Document } from "./document.ts";
import { ProcessorShare } from "./processor-share.ts";
import { countStep, ofType, type Received } from "./step-counts.ts";
import type { ScreenChange } from "./step-ending.ts";

const READABLE_MAJORS = [17, 18, 19];
const LARGEST_SCRIPT_BYTES = 50e6;

export interface Counted {
  counts: Counts;
  /** If React threw some calls away: those that it kept. */
  keptCalls?: number;
  advice: Advice;
  /** The share of the processor that the page had, by which its times are too long. */
  share: number;
  screenChange: ScreenChange;
  /** The renderers other than React DOM that worked. */
  renderers: { name?: string; isCounted: boolean }[];
}

export type Count = Counted | { unreadable: string };

export class Counter implements Observer<Count> {
  readonly script = "hook.ts";
  /** Each React that the visit met. */
  readonly reacts = new Map<string, { isDevelopment: boolean }>();
  /** The documents that are open in each tab. */
  private readonly tabs = new Map<CDPSession, Map<number, Document>>();
  private readonly failedScripts: string[] = [];
  private readonly share = new ProcessorShare();
  private messages: Received[] = [];
  private askTabs?: Tabs;
  private screen: Screen = { text: "", markup: "" };

  constructor(private readonly names: Names) {}

  private receive(message: Message, document: Document, pageErrors: PageErrors): void {
    this.messages.push({ ...message, legend: document });
    if (message.type === "react") {
      this.reacts.set(message.version, message);
      document.versions.push(message.version);
    } else if (message.type === "commit") {
      document.hasRendered ||= message.tallies.length > 0;
      for (const source of message.newSources) document.sources.push(source);
      for (const origin of message.newOrigins) document.origins.push(origin);
      const { boundary = 0, messages = [] } = message.caught ?? {};
      for (const text of messages)
        pageErrors.report(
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

  attach(tab: CDPSession, pageErrors: PageErrors): Promise<unknown> {
    const documents = new Map<number, Document>();
    this.tabs.set(tab, documents);
    this.watchScripts(tab);
    tab.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
      if (name !== "statebenchSend") return;
      const document = documents.get(executionContextId) ?? new Document(this.names, tab, executionContextId);
      documents.set(executionContextId, document);
      this.receive(JSON.parse(payload), document, pageErrors);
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
  private whyUnreadable(messages: readonly Received[]): string | undefined {
    const open = [...this.tabs].flatMap(([tab, documents]) => (tab.detached ? [] : [...documents.values()]));
    const documents = unique([
      ...open,
      ...ofType(messages, "commit").map(({ legend }) => legend as Document),
    ]);
    const all = documents.flatMap(({ versions }) => versions);
    const strange = all.find((version) => !READABLE_MAJORS.includes(Number.parseInt(version, 10)));
    if (strange)
      return `It runs React ${/^[\w.-]{1,40}/.exec(strange)}, and statebench can read only ${READABLE_MAJORS.join(", ")}.`;
    if (ofType(messages, "unreadable").length > 0)
      return "React's tree has a shape that statebench cannot read.";
    if (documents.some(({ hasRendered }) => hasRendered)) return undefined;
    if (all.length === 0 && this.failedScripts.length > 0)
      return `No React was found on the page, where a script failed to load: ${[...new Set(this.failedScripts)].slice(0, 3).join(", ")}.`;
    if (all.length === 0 && this.names.scripts.byUrl.size === 0)
      return "No React was found on the page, which loaded no script file. Check the app's address and `path`.";
    return all.length > 0
      ? "React is loaded, but no component was seen to render. The app may have turned off the hook of React DevTools."
      : "No React was found on the page. Preact and other look-alikes cannot be read, nor can an app that turns off the hook of React DevTools.";
  }

  whyBlank(): string | undefined {
    return this.whyUnreadable(this.messages);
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
    const messages = this.messages.splice(0);
    const tab = [...this.tabs.keys()].find(({ detached }) => !detached);
    const share = tab ? await this.share.take(tab) : 1;
    // Names would be looked up before a login, which their source maps may need.
    const unreadable = isUnused ? "It was not read." : this.whyUnreadable(messages);
    if (unreadable) return { unreadable };

    this.names.scripts.asThePage = tab && ((url) => loadInPage(tab, url));
    const { counts, keptCalls } = await countStep(messages);
    const flows = ofType(messages, "commit").flatMap(({ legend, flow, didBlock }) =>
      flow ? { legend, flow, didBlock } : [],
    );
    const others = new Map(ofType(messages, "renderer").map(({ name, stack }) => [name, stack]));
    const renderers = [...others].map(async ([name, stack]) => ({
      name: name ?? (await this.names.scripts.framesOf(stack))[0]?.library,
      isCounted: !!name,
    }));
    const advice = await adviceFor(flows, counts.causes ?? []);
    return { counts, keptCalls, screenChange, advice, share, renderers: await Promise.all(renderers) };
  }
}
