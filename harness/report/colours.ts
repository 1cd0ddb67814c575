// Mid tones, which show on a light and on a dark page. Forms of Context are warm, and the rest cool.

/** The default stores, which must differ most. */
const USUAL = new Map([
  ["floor", "#8a909b"],
  ["context-naive", "#d7301f"],
  ["context-memo", "#f2a104"],
  ["context-split", "#a6611a"],
  ["context-props", "#e0479e"],
  ["zustand", "#2e86de"],
  ["redux", "#8854d0"],
  ["redux-toolkit", "#17b3c9"],
  ["jotai", "#1f9160"],
]);

/** It follows from the id alone, so a store has the same colour in every report. So have its variants. */
export function colourOf(id: string): string {
  const approach = id.replace(/\+(react|memo)@[^+]*/g, "");
  const hash = [...approach].reduce(
    (sum, letter) => (31 * sum + (letter.codePointAt(0) as number)) % 9973,
    7,
  );
  const [from, range] = approach.startsWith("context-") ? [0, 55] : [80, 230];
  return (
    USUAL.get(approach) ??
    `hsl(${from + Math.round(((hash * 0.618) % 1) * range)}, 55%, ${38 + 8 * (hash % 4)}%)`
  );
}
