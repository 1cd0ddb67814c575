// From the messages that a step's pages sent to its counts and causes. Nothing here touches a browser.

import { sum } from "simple-statistics";
import { groupBy, unique } from "../../core/results/keys.ts";
import type { Cause } from "../../core/results/schema.ts";
import { fromShares } from "../../core/results/shares.ts";
import { causeKey, type HookCall, type Named } from "../name/causes.ts";
import type { Component } from "../name/names.ts";
import type { Message } from "../page/protocol.ts";
import type { Counts } from "../results.ts";

/** What the indexes in one document's messages stand for. */
export interface Legend {
  componentAt(index: number): Promise<Component>;
  causeAt(index: number): Promise<Named>;
  /** From its stack, or from the index of its origin. */
  hookAt(stack: string | number | undefined): Promise<HookCall | undefined>;
  /** Whether React Compiler compiled any of the app's own components. */
  isCompiled(): Promise<boolean>;
  /** Of some keys of an object, those that the app's code has. */
  keysInCode(keys: readonly string[]): Promise<string[]>;
}

export type Received<Sent = Message> = Sent & { legend: Legend };

export const ofType = <Type extends Message["type"]>(messages: readonly Received[], ...types: Type[]) =>
  messages.filter((message): message is Received<Extract<Message, { type: Type }>> =>
    types.includes(message.type as Type),
  );

/** Two components may share a name. Until a whole app has been counted, a name is followed by this and its file. */
export const IN_FILE = "\0";

const keyOf = ({ name, place }: Component): string =>
  place && !place.library ? `${name}${IN_FILE}${place.file}${IN_FILE}${place.line}` : name;

const add = (counts: Map<string, number>, name: string, count: number): unknown =>
  counts.set(name, (counts.get(name) ?? 0) + count);

/** Largest first. */
function joined(parts: readonly Cause[]): Cause[] {
  const groups = groupBy(
    parts.toSorted((a, b) => b.renders - a.renders),
    causeKey,
  );
  return [...groups.values()]
    .map((same) => ({
      ...(same[0] as Cause),
      changed: same.every(({ changed }) => changed)
        ? unique(same.flatMap(({ changed = [] }) => changed)).sort()
        : undefined,
      renders: sum(same.map(({ renders }) => renders)),
      idle: sum(same.map(({ idle }) => idle)),
    }))
    .sort((a, b) => b.renders - a.renders || (a.source < b.source ? -1 : 1));
}

/** `keptCalls` are those that React kept, if it threw some away. */
export async function countStep(
  messages: readonly Received[],
): Promise<{ counts: Counts; keptCalls?: number }> {
  const [commits, calls] = [ofType(messages, "commit"), ofType(messages, "calls")];
  const [rendersBy, bailOutsBy] = [new Map<string, number>(), new Map<string, number>()];
  const parts: Cause[] = [];
  const tally = (): Map<string, number> => new Map();
  const shares = {
    "blocking-renders": tally(),
    fallbacks: tally(),
    "discarded-elements": tally(),
    "effect-reruns": tally(),
  };
  for (const message of ofType(messages, "commit", "effects")) {
    const { legend, tallies } = message;
    for (const [component, origin, renders, idle] of tallies) {
      const name = keyOf(await legend.componentAt(component));
      add(rendersBy, name, renders);
      if (message.type === "commit" && message.didBlock) add(shares["blocking-renders"], name, renders);
      parts.push({ ...(await legend.causeAt(origin)), renders, idle });
    }
  }
  for (const { legend, bailOuts, work } of commits) {
    for (const component of bailOuts) add(bailOutsBy, keyOf(await legend.componentAt(component)), 1);
    for (const [metric, component, count] of work)
      add(
        shares[metric],
        component === null ? "the root" : keyOf(await legend.componentAt(component)),
        count,
      );
  }
  const byName = Object.entries(shares).map(([metric, counts]) => [metric, Object.fromEntries(counts)]);
  const kept = sum([...rendersBy.values(), ...bailOutsBy.values()]);
  const called = sum(calls.map(({ count }) => count)) + sum(commits.map(({ otherCalls }) => otherCalls));
  return {
    counts: {
      rendersBy: Object.fromEntries(rendersBy),
      ...fromShares(Object.fromEntries(byName), Object.fromEntries(rendersBy)),
      // Another tool may have taken over the place that calls are counted at.
      componentCalls: Math.max(called, kept),
      mounts: sum(commits.map(({ mounts }) => mounts)),
      bailOutsBy: Object.fromEntries(bailOutsBy),
      commits: commits.length,
      domMutations: sum(ofType(messages, "mutations").map(({ count }) => count)),
      causes: joined(parts),
    },
    // A component that sets its own state as it renders is called again, and nothing is thrown away.
    keptCalls: called - sum(calls.map(({ repeated }) => repeated)) > kept ? kept : undefined,
  };
}
