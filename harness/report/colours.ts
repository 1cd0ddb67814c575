/** Mid tones, which show on a light and on a dark page. */
const PALETTE = [
  "#e4572e",
  "#f2a104",
  "#8e6c1f",
  "#2e86de",
  "#8854d0",
  "#d94fa5",
  "#1fa67a",
  "#17b3c9",
  "#7fb800",
  "#c0392b",
  "#5c6bc0",
  "#e8845c",
  "#3d8b37",
  "#b388eb",
  "#b5a300",
  "#0f7c90",
  "#f47fa0",
  "#9c4f96",
  "#6fb1f0",
  "#a1887f",
];
const FLOOR = "#8a909b";

/** One colour for each store of a run. */
export function colourScale(stores: readonly { id: string; floor?: boolean }[]): (id: string) => string {
  const ids = stores.filter(({ floor }) => !floor).map(({ id }) => id);
  return (id) => {
    const index = ids.indexOf(id);
    return index < 0 ? FLOOR : (PALETTE[index] ?? `hsl(${Math.round(index * 137.5) % 360}, 55%, 52%)`);
  };
}
