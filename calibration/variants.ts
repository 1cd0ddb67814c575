// Stores that differ from `plain` by a known amount.
import { useEffect } from "react";
import type { Store } from "statebench";
import { plantedStore, spin } from "./planted-store.tsx";

const wait = (): void => spin(1);

const beforeAction = (work: () => void): Store =>
  plantedStore({
    onAction(apply) {
      work();
      apply();
    },
  });

export const plain = plantedStore();
export const action = beforeAction(wait);
export const microtask = beforeAction(() => void Promise.resolve().then().then().then(wait));
export const timer = beforeAction(() => setTimeout(wait, 0));

let actions = 0;
export const everySecondStep = beforeAction(() => spin(actions++ % 2 === 0 ? 2 : 0));

export const effect = plantedStore({
  hooks: ({ total }) => ({
    total(id) {
      useEffect(wait);
      return total(id);
    },
  }),
});

/**
 * Slower by a share of its own time, whatever the machine's speed at the moment. React renders in a
 * microtask that the action queues, so the wait comes after the whole update.
 */
export const slowerBy = (share: number): Store =>
  plantedStore({
    onAction(apply) {
      const start = performance.now();
      apply();
      queueMicrotask(() => spin((performance.now() - start) * share));
    },
  });

export const tenPercent = slowerBy(0.1);

const kept: unknown[] = [];
export const leaky = plantedStore({ onLoad: (state) => kept.push(state) });

export const growingCache = beforeAction(() => kept.push(new Array(1000).fill(0.5)));

export const twoMs = beforeAction(() => spin(2));
