// Renders that a component's own hook started: a store that gives too much, and state that is new but equal.
import { ifAny, unique } from "../../../core/results/keys.ts";
import type { OwnReason } from "../../page/protocol.ts";
import { type Commit, isTheApps } from "../commit.ts";
import { type Indexed, indexesOf, type Proposal, type Rule, rendersBy } from "../proposal.ts";

/** Its state lives in `useForm`. Its other hooks read that further down, so they are where they should be. */
const FORM_LIBRARY = "react-hook-form";

/** A form's state no longer renders its holder. Whoever showed something new then subscribes for itself. */
function subscribingLower(
  commit: Commit,
  holders: readonly Indexed[],
): Pick<Proposal, "change"> & { names?: string[] } {
  const { flow, components, feeds } = commit;
  const users = flow.renders.flatMap(({ hasEffect }, at) =>
    isTheApps(components[at]) && (hasEffect || feeds[at]?.some((library) => library !== FORM_LIBRARY))
      ? at
      : [],
  );
  const names = unique(users.map((at) => components[at]?.name as string));
  // In a commit that renders it for more than that, it stays.
  const avoidable = holders.filter(
    ({ own, hasNewProps, reads }) => own?.isAlone && !hasNewProps && reads.length === 0,
  );
  return { change: { dropped: indexesOf(avoidable), kept: new Set(users) }, names: ifAny(names) };
}

export const ownHooks: Rule = async (commit) => {
  const { legend, components, flow, hasEffect } = commit;
  const proposals: Proposal[] = [];
  for (const renders of rendersBy(
    commit,
    ({ at, own }) => own && isTheApps(components[at]) && `${own.origin} ${own.isEqual}`,
  )) {
    const { origin, isEqual } = renders[0].own as OwnReason;
    const [{ kind, where, library }, hook] = [await legend.causeAt(origin), await legend.hookAt(origin)];
    const about = {
      component: components[renders[0].at]?.name as string,
      where,
      subject: hook?.name,
      library,
    };
    const silenced = indexesOf(renders.filter(({ own }) => own?.isAlone));
    if (kind === "store") {
      const idle = renders.filter(({ at }) => !hasEffect[at]);
      const changed = await legend.keysInCode(unique(idle.flatMap(({ own }) => own?.changed ?? [])).sort());
      const uses = await legend.keysInCode(unique(idle.flatMap((render) => render.uses ?? [])).sort());
      const details = { names: ifAny(changed), uses: ifAny(uses), selects: hook?.selects };
      proposals.push({
        commit,
        change: { silenced },
        about: isEqual ? { fix: "equal-result", ...about } : { fix: "select-less", ...about, ...details },
      });
    } else if (library === FORM_LIBRARY && hook?.name === "useForm" && flow.isTyping) {
      // Any other update may be a reset, which renders the holder whatever it reads.
      const { change, names } = subscribingLower(commit, renders);
      proposals.push({ commit, change, about: { fix: "subscribe-lower", ...about, names } });
    } else if (isEqual && !library) {
      // A holder that must render anyway would then at least provide the same value.
      const moved = new Set(
        flow.values.flatMap(({ owner, hasData }, index) =>
          !hasData && renders.some(({ at }) => at === owner) ? index : [],
        ),
      );
      proposals.push({
        commit,
        change: { silenced, moved, sparesReaders: true },
        about: { fix: "keep-state", ...about },
      });
    }
  }
  return proposals;
};
