import { unique } from "../core/results/keys.ts";
import { approachOf } from "./names.ts";

// Mid tones, which show on a light and on a dark page. Forms of Context are warm, and the rest cool.
const WARM = [
  "#d7301f",
  "#f2a104",
  "#a6611a",
  "#e0479e",
  "#f47b4a",
  "#b5a300",
  "#9c2f55",
  "#f49ab5",
  "#a1887f",
];
const COOL = [
  "#2e86de",
  "#8854d0",
  "#17b3c9",
  "#1f9160",
  "#4b55b8",
  "#7fb800",
  "#b388eb",
  "#0f7c90",
  "#6fb1f0",
  "#55c79a",
  "#9c4f96",
  "#5f7f3a",
];
const FLOOR = "#8a909b";

export type Colours = (id: string) => string;

/** One colour for each store of a run. The variants of one have the same. */
export function colourScale(
  stores: readonly { id: string; approach?: string; floor?: boolean; group?: string }[],
): Colours {
  const idsOf = (isContext: boolean): string[] =>
    unique(
      stores.filter(({ floor, group }) => !floor && (group === "context") === isContext).map(approachOf),
    );
  const [warm, cool] = [idsOf(true), idsOf(false)];
  const spread = (index: number, from: number, range: number): string =>
    `hsl(${from + Math.round(((index * 0.618) % 1) * range)}, 55%, ${index % 2 ? 42 : 58}%)`;
  return (id) => {
    const approach = approachOf(stores.find((store) => store.id === id) ?? { id });
    const [inWarm, inCool] = [warm.indexOf(approach), cool.indexOf(approach)];
    if (inWarm >= 0) return WARM[inWarm] ?? spread(inWarm, 0, 55);
    return inCool < 0 ? FLOOR : (COOL[inCool] ?? spread(inCool, 90, 200));
  };
}
