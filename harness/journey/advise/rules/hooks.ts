// Renders that a component's own hook started: a store that gives too much, and state that is new but equal.
import { ifAny, unique } from "../../../core/results/keys.ts";
import type { OwnReason } from "../../page/protocol.ts";
import { isTheApps } from "../commit.ts";
import { indexesOf, type Proposal, type Rule, rendersBy } from "../proposal.ts";
import { watchingLower } from "./forms.ts";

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
    } else if (library === "react-hook-form" && hook?.name === "useForm") {
      proposals.push(...watchingLower(commit, renders, about));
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
