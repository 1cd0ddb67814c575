// Compares the app's values, and calls none of their getters.

const DEEPEST = 12;

export const isPlain = (value: unknown): value is object =>
  typeof value === "object" &&
  !!value &&
  [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value));

export const isElement = (value: unknown): value is { type: unknown; key: unknown; props: object } =>
  isPlain(value) && Object.hasOwn(value, "$$typeof") && Object.hasOwn(value, "props");

/** The keys whose values differ. */
export function changedKeys(
  before: object,
  after: object,
  isSame: (a: unknown, b: unknown) => boolean = Object.is,
): string[] {
  const [a, b] = [before, after].map(Object.getOwnPropertyDescriptors) as [
    PropertyDescriptorMap,
    PropertyDescriptorMap,
  ];
  return Object.keys({ ...a, ...b }).filter(
    (key) => !a[key] || !b[key] || !isSame(a[key].value, b[key].value) || a[key].get !== b[key].get,
  );
}

/** Many components are handed the same pair, and some values hold themselves. */
const compared = new WeakMap<object, { other: object; isSame: boolean }>();

/** Whether two values differ only in the identity of functions and of equal objects. An element's own props are left to its fiber. */
export function sameData(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b) || (typeof a === "function" && typeof b === "function")) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b);
  if (!isPlain(a) || !isPlain(b) || depth > DEEPEST) return false;
  const known = compared.get(a);
  if (known?.other === b) return known.isSame;
  const pair = { other: b, isSame: true };
  compared.set(a, pair);
  try {
    pair.isSame =
      isElement(a) && isElement(b)
        ? a.type === b.type && a.key === b.key
        : changedKeys(a, b, (x, y) => sameData(x, y, depth + 1)).length === 0;
  } catch {
    // A window of another origin, or a proxy that objects.
    pair.isSame = false;
  }
  return pair.isSame;
}

/** Whether two values are equal all the way down, where another function or element is a difference. */
export function isCopy(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  // That test is cached, and rules out values that hold themselves or cannot be read.
  if (!sameData(a, b) || typeof a === "function" || isElement(a) || depth > DEEPEST) return false;
  return changedKeys(a as object, b as object, (x, y) => isCopy(x, y, depth + 1)).length === 0;
}

export const holdsElement = (value: unknown): boolean =>
  isElement(value) || (Array.isArray(value) && value.flat().some(isElement));
