// Renders that only followed their parent's: memo, stable props, the compiler, list keys and remounts.

import { unique } from "../../../core/results/keys.ts";
import { once } from "../../../core/support/cache.ts";
import { elementIn, whereIs } from "../../name/causes.ts";
import type { Component } from "../../name/names.ts";
import { type Commit, type Indexed, isTheApps } from "../commit.ts";
import { type About, indexesOf, type Proposal, type Rule, rendersBy } from "../proposal.ts";
import { simulate } from "../simulate.ts";

/** The line on which a parent renders a child. */
const lineOf = (child: Component, { place }: Component): string | undefined =>
  whereIs(place && elementIn(place, child.name));

/** A function such as `isSelected` carries data, and keeping it would leave the screen stale. */
function carriesData({ flow }: Commit, needed: readonly boolean[], renders: readonly Indexed[]): boolean {
  return renders.some(
    ({ at, hasOwnReason, reads }) =>
      needed[at] && !hasOwnReason && !reads.some((value) => flow.values[value]?.hasData),
  );
}

/** For the renders of one component under one parent. A package's component is wrapped on the line that renders it. */
async function fixForProps(
  commit: Commit,
  all: readonly [Indexed, ...Indexed[]],
  needed: () => boolean[],
): Promise<About | undefined> {
  const [{ at, owner = -1, isMemo }] = all;
  const [child, parent] = [commit.components[at] as Component, commit.components[owner]];
  const renders = all.filter(({ unstable }) => unstable);
  if (renders.length === 0 || !parent) return undefined;
  const props = unique(renders.flatMap(({ unstable = [] }) => unstable)).sort();
  if (commit.isCompiled) {
    // The compiler keeps a list's elements only while none of them changes.
    const isSkipped = isTheApps(parent) && !parent.isCompiled && renders.length === all.length;
    return isSkipped
      ? { fix: "compile", component: parent.name, where: whereIs(parent.place), names: [child.name] }
      : undefined;
  }
  if (props.length === 0 && isTheApps(child))
    return isMemo ? undefined : { fix: "memo", component: child.name, where: whereIs(child.place) };
  const where = lineOf(child, parent);
  const isInParent = isTheApps(parent) && (isTheApps(child) || where !== whereIs(parent.place));
  if (!isInParent || carriesData(commit, needed(), renders)) return undefined;
  return {
    fix: "stable-props",
    component: parent.name,
    where,
    subject: child.name,
    needsMemo: !isMemo || undefined,
    names: await commit.legend.keysInCode(props),
  };
}

/** Props that are all the same, or differ only in functions and equal objects. */
export const sameProps: Rule = async (commit) => {
  const { components, flow, hasEffect } = commit;
  const needed = once(() => simulate(flow, {}, hasEffect).needed);
  const proposals: Proposal[] = [];
  for (const all of rendersBy(
    commit,
    ({ at, component, owner = -1, hasNewProps }) =>
      hasNewProps &&
      (isTheApps(components[at]) || isTheApps(components[owner])) &&
      `${component} ${flow.renders[owner]?.component}`,
  )) {
    const about = await fixForProps(commit, all, needed);
    if (about)
      proposals.push({
        commit,
        about,
        change: { memoized: indexesOf(all.filter(({ unstable }) => unstable)) },
      });
  }
  return proposals;
};

export const listKeys: Rule = async (commit) => {
  const { components, isCompiled } = commit;
  return rendersBy(
    commit,
    ({ at, component, owner = -1, isShifted, isMemo, hasOwnReason }) =>
      // In a compiled app, only a row that is memoized already is spared.
      isShifted &&
      !hasOwnReason &&
      (isMemo || (!isCompiled && isTheApps(components[at]))) &&
      isTheApps(components[owner]) &&
      `${component} ${owner}`,
  ).map((rows) => {
    const [row, list] = [components[rows[0].at], components[rows[0].owner as number]] as [
      Component,
      Component,
    ];
    const about = {
      component: list.name,
      where: lineOf(row, list),
      subject: row.name,
      needsMemo: !rows[0].isMemo || undefined,
    };
    return {
      commit,
      change: { dropped: indexesOf(rows.filter(({ reads }) => reads.length === 0)) },
      about: { fix: "key-by-id", ...about },
    };
  });
};

export const remounts: Rule = async (commit) => {
  const proposals: Proposal[] = [];
  for (const mounts of rendersBy(commit, ({ remounted }) => remounted && JSON.stringify(remounted))) {
    const { why, writer, needsMemo } = mounts[0].remounted as NonNullable<(typeof mounts)[0]["remounted"]>;
    const [parent, top] = [
      await commit.legend.componentAt(writer),
      commit.components[mounts[0].at] as Component,
    ];
    if (!isTheApps(parent)) continue;
    const about = {
      component: parent.name,
      where: lineOf(top, parent),
      ...(why === "type" ? { names: [top.name] } : { subject: top.name }),
      needsMemo: needsMemo && !commit.isCompiled ? true : undefined,
    };
    proposals.push({
      commit,
      change: { dropped: indexesOf(mounts) },
      about: { fix: `keep-${why}`, ...about },
    });
  }
  return proposals;
};
