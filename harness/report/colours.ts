import { storeCatalog } from "../../stores/catalog.ts";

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

/** The default stores first, so that they differ most. */
const idsIn = (isContext: boolean): string[] =>
  storeCatalog
    .filter(({ floor, group }) => !floor && (group === "context") === isContext)
    .sort((a, b) => Number(!a.byDefault) - Number(!b.byDefault))
    .map(({ id }) => id);
const [CONTEXTS, OTHERS] = [idsIn(true), idsIn(false)];

/** It follows from the id alone, so a store has the same colour in every report. So have its variants. */
export function colourOf(id: string): string {
  const approach = id.replace(/\+(react|memo)@[^+]*/g, "");
  if (storeCatalog.some((entry) => entry.floor && entry.id === approach)) return FLOOR;
  const hash = [...approach].reduce(
    (sum, letter) => (31 * sum + (letter.codePointAt(0) as number)) % 9973,
    7,
  );
  const place = OTHERS.includes(approach) ? OTHERS.indexOf(approach) : OTHERS.length + hash;
  const spread = `hsl(${90 + Math.round(((place * 0.618) % 1) * 230)}, 55%, ${place % 2 ? 42 : 58}%)`;
  return WARM[CONTEXTS.indexOf(approach)] ?? COOL[place] ?? spread;
}
