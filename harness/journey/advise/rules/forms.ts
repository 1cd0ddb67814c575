// Renders that React Hook Form's `watch` started, in the component that holds the form.
// What reads `formState` gets no advice: `useFormState` further down can render more than it spares.
import { unique } from "../../../core/results/keys.ts";
import { bodyOf } from "../../name/causes.ts";
import type { Component } from "../../name/names.ts";
import { type Commit, type Indexed, isTheApps } from "../commit.ts";
import { type About, indexesOf, type Proposal } from "../proposal.ts";

/** Given a function, `watch` renders nothing. */
const WATCHES = /\bwatch\((?!\s*(\(|function|\w+\s*=>))/;

const callsWatch = (component: Component): boolean =>
  !!component.place && isTheApps(component) && bodyOf(component.place).some((line) => WATCHES.test(line));

/** The holder no longer renders for an edit. Whoever watches, or showed something new, then subscribes for itself. */
export function watchingLower(
  commit: Commit,
  holders: readonly Indexed[],
  about: Omit<About, "fix">,
): Proposal[] {
  const { flow, components } = commit;
  const watchers = unique(components).filter(callsWatch);
  // Any other update may be a reset, which renders the holder whatever it reads.
  if (watchers.length === 0 || !flow.isTyping) return [];
  const dropped = indexesOf(
    holders.filter(({ own, hasNewProps, reads }) => own?.isAlone && !hasNewProps && reads.length === 0),
  );
  const kept = new Set(
    components.flatMap((component, at) =>
      !dropped.has(at) && (watchers.includes(component) || flow.renders[at]?.hasEffect) ? at : [],
    ),
  );
  const names = unique(watchers.map(({ name }) => name));
  return [{ commit, change: { dropped, kept }, about: { fix: "use-watch", ...about, names } }];
}
