// Finds the readers of a context that a step rendered for nothing, by their places in the tree before the step.
import type { Fiber } from "../../page/fiber.ts";
import type { Reader } from "./protocol.ts";
import { componentOf } from "./sources.ts";
import { allFibers } from "./tree.ts";
import { type Render, readerListeners } from "./walk.ts";

let places = new WeakMap<Fiber, number>();
const readers = new Map<string, Omit<Reader, "isIdle" | "holdsReader"> & { renders: Render[] }>();
/** The keys that readers above another reader of their context have. */
const holders = new Set<string>();

const placeOf = (fiber: Fiber): number | undefined =>
  places.get(fiber) ?? (fiber.alternate ? places.get(fiber.alternate) : undefined);

function note(reader: Fiber, provider: Fiber, origin: number, render: Render): void {
  const [providerAt, readerAt] = [provider, reader].map(placeOf);
  if (providerAt === undefined || readerAt === undefined) return;
  for (let above = reader.return; above; above = above.return) holders.add(`${providerAt} ${placeOf(above)}`);
  const key = `${providerAt} ${readerAt}`;
  const known = readers.get(key) ?? {
    at: [providerAt, readerAt],
    origin,
    component: componentOf(reader),
    renders: [],
  };
  known.renders.push(render);
  readers.set(key, known);
}

export function scout(): void {
  if (readerListeners.length === 0) readerListeners.push(note);
  readers.clear();
  holders.clear();
  places = new WeakMap();
  for (const [place, fiber] of allFibers().entries()) places.set(fiber, place);
}

export const scouted = (): Reader[] =>
  [...readers].map(([key, { renders, ...reader }]) => ({
    ...reader,
    isIdle: renders.every(({ idleIn }) => idleIn),
    holdsReader: holders.has(key),
  }));
