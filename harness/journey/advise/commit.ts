// A commit's flow, with the names of its components and what is known of their effects.
import type { Legend } from "../collect/step-counts.ts";
import type { Named } from "../name/causes.ts";
import type { Component } from "../name/names.ts";
import type { Flow, Rendering } from "../page/protocol.ts";

export interface Recorded {
  legend: Legend;
  flow: Flow;
  didBlock: boolean;
}

/** One render, as a fix saves it. */
export interface Cost {
  ms: number;
  cause: Named;
}

export type Indexed = Rendering & { at: number };

export interface Commit extends Recorded {
  /** These are by render. */
  renders: Indexed[];
  components: Component[];
  costs: Cost[];
  /** Whether it did something that the user would miss. */
  hasEffect: boolean[];
  /** The same, if all that the app's own components may have done matters. */
  mayHaveEffect: boolean[];
  isCompiled: boolean;
}

export const isLibrarys = (component?: Component): boolean => !!component?.place?.library;
/** Without a source map, a component may be anybody's. */
export const isTheApps = (component?: Component): boolean => !!component?.place && !isLibrarys(component);

export async function named(recorded: Recorded): Promise<Commit> {
  const { legend, flow } = recorded;
  const components = await Promise.all(flow.renders.map(({ component }) => legend.componentAt(component)));
  const costs = await Promise.all(
    flow.renders.map(async ({ ms, cause }) => ({ ms, cause: await legend.causeAt(cause) })),
  );
  const renders = flow.renders.map((render, at) => Object.assign(render, { at }));
  const feeding = new Set(
    renders.flatMap(({ at, owner = -1, isHandedData }) =>
      isHandedData && isLibrarys(components[at]) && isTheApps(components[owner]) ? owner : [],
    ),
  );
  // A selector cannot go into a library's component, so whoever hands that new data must render, even if it is ignored.
  const hasEffect = flow.renders.map((render, at) => !!render.hasEffect || feeding.has(at));
  // A library's component does not rely on being rendered for nothing.
  const mayHaveEffect = flow.renders.map(
    (render, at) => hasEffect[at] || (!!render.mayHaveEffect && !isLibrarys(components[at])),
  );
  return {
    ...recorded,
    renders,
    components,
    costs,
    hasEffect,
    mayHaveEffect,
    isCompiled: await legend.isCompiled(),
  };
}
