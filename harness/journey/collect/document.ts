// What one document of a counting page has said of its components and causes, with their names.

import type { CDPSession, Protocol } from "puppeteer-core";
import { CauseNames, type HookCall, type Named } from "../name/causes.ts";
import type { Component, Names } from "../name/names.ts";
import type { Origin, Source } from "../page/protocol.ts";
import type { Legend } from "./step-counts.ts";

/** Their components all have one function, and the app's own is in its closure. */
const WRAPPING = ["mobx-react", "mobx-react-lite"];

export class Document implements Legend {
  readonly sources: Source[] = [];
  readonly origins: Origin[] = [];
  readonly versions: string[] = [];
  hasRendered = false;
  private readonly components: Promise<Component>[] = [];
  private readonly causes: Promise<Named>[] = [];
  private readonly causeNames: CauseNames;

  constructor(
    private readonly names: Names,
    private readonly tab: CDPSession,
    private readonly contextId: number,
  ) {
    this.causeNames = new CauseNames(names.scripts, (index) => this.componentAt(index));
  }

  private async wrappedAt(index: number): Promise<Component | undefined> {
    const { tab, contextId } = this;
    const inside = async (
      object?: Protocol.Runtime.RemoteObject,
    ): Promise<Protocol.Runtime.GetPropertiesResponse> =>
      tab.send("Runtime.getProperties", { objectId: object?.objectId ?? "", ownProperties: true });
    const { result } = await tab.send("Runtime.evaluate", {
      expression: `statebenchFunctions[${index}]`,
      contextId,
    });
    const scopes = (await inside(result)).internalProperties?.find(
      ({ name }) => name === "[[Scopes]]",
    )?.value;
    const closure = (await inside(scopes)).result[0]?.value;
    for (const { value } of (await inside(closure)).result) {
      if (value?.type !== "function") continue;
      const name = (await inside(value)).result.find((property) => property.name === "name")?.value?.value;
      const found = await this.names.locate({ name, code: value.description });
      if (found.place && !found.place.library) return found;
    }
    return undefined;
  }

  private async identify(index: number): Promise<Component> {
    const component = await this.names.componentOf(this.sources[index] ?? {});
    if (!WRAPPING.includes(component.place?.library ?? "")) return component;
    // The page may have been left by now.
    return (await this.wrappedAt(index).catch(() => undefined)) ?? component;
  }

  componentAt(index: number): Promise<Component> {
    this.components[index] ??= this.identify(index);
    return this.components[index];
  }

  keysInCode(keys: readonly string[]): Promise<string[]> {
    return this.names.scripts.keysInCode(keys);
  }

  async isCompiled(): Promise<boolean> {
    const compiled = this.sources.flatMap(({ isCompiled }, index) =>
      isCompiled ? this.componentAt(index) : [],
    );
    return (await Promise.all(compiled)).some(({ place }) => !place?.library);
  }

  hookAt(stack: string | number | undefined): Promise<HookCall | undefined> {
    return this.causeNames.hookAt(typeof stack === "number" ? this.origins[stack]?.stack : stack);
  }

  /** A library's provider only passes on what the app's own state or store gave it. */
  private async nameOf(origin: Origin): Promise<Named> {
    if (!origin.via) return this.causeNames.nameOf(origin);
    const [value, render] = (await Promise.all(origin.via.map((index) => this.causeAt(index)))) as [
      Named,
      Named,
    ];
    return value.isInLibrary && !render.isInLibrary ? render : value;
  }

  causeAt(index: number): Promise<Named> {
    this.causes[index] ??= this.nameOf(this.origins[index] as Origin);
    return this.causes[index];
  }
}
