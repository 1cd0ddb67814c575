import { beforeEach, vi } from "vitest";

/** Made-up time for `performance.now()`, which passes only when a test says so. */
export const clock = {
  now: 0,
  due: [],
  at(ms, action) {
    this.due.push({ ms, action });
  },
  pass(ms) {
    this.now += ms;
    const [reached, rest] = [true, false].map((is) => this.due.filter((one) => one.ms <= this.now === is));
    this.due = rest;
    for (const { action } of reached) action();
  },
};

/** To stand in for node:timers/promises. */
export const timers = {
  async setTimeout(ms, value) {
    clock.pass(ms);
    return value;
  },
};

beforeEach(() => {
  Object.assign(clock, { now: 0, due: [] });
  vi.spyOn(performance, "now").mockImplementation(() => clock.now);
});
