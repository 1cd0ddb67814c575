export interface KitEntry {
  /** Also the name of its file, and the end of its scenarios' ids: cart-mui. The first kit adds nothing to them. */
  id: string;
  title: string;
  defaultSize?: number;
  /** Beyond this, a screen takes too long to mount. */
  largestSize?: number;
  /** About how many times longer than plain markup it takes to mount, for timeouts. */
  weight: number;
}

export const kitCatalog: readonly KitEntry[] = [
  { id: "plain", title: "plain markup", weight: 1 },
  { id: "mui", title: "Material UI", defaultSize: 100, largestSize: 2000, weight: 25 },
];
