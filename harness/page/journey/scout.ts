// Finds the readers of a context that a step rendered for nothing, by their places in the tree before the step.
import type { Fiber } from "../fiber.ts";
import type { Reader } from "./protocol.ts";
import { componentOf } from "./sources.ts";
import { allFibers } from "./tree.ts";
import { type Render, readerListeners } from "./walk.ts";

let places = new WeakMap<Fiber, number>();
const readers = new Map<string, Omit<Reader, "isIdle"> & { renders: Render[] }>();

function note(reader: Fiber, provider: Fiber, origin: number, render: Render): void {
  const [providerAt, readerAt] = [provider, reader].map(
    (fiber) => places.get(fiber) ?? (fiber.alternate ? places.get(fiber.alternate) : undefined),
  );
  if (providerAt === undefined || readerAt === undefined) return;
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
  places = new WeakMap();
  for (const [place, fiber] of allFibers().entries()) places.set(fiber, place);
}

export const scouted = (): Reader[] =>
  [...readers.values()].map(({ renders, ...reader }) => ({
    ...reader,
    isIdle: renders.every(({ idleIn }) => idleIn),
  }));
