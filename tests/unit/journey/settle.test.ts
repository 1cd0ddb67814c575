// The end of a step, with a made-up app and made-up time.
import { EventEmitter } from "node:events";
import { expect, test, vi } from "vitest";
import { Settler } from "../../../harness/journey/drive/settle.ts";
import { clock } from "../../support/clock.ts";

vi.mock("node:timers/promises", async () => (await import("../../support/clock.ts")).timers);

const DEADLINE = 15_000;

/** `stateAt(ms)` is what the page says of itself. Each look at it takes 100 ms. */
function watching(stateAt = () => ({})) {
  const page = Object.assign(new EventEmitter(), { workers: () => [] });
  const settler = new Settler({
    count: 1,
    async ask() {
      clock.pass(100);
      return new Map([[page, [stateAt(clock.now)]]]);
    },
  });
  settler.watch(page);
  function request({ endsAt, type = "fetch", method = "GET" }) {
    const sent = {
      url: () => "http://127.0.0.1/data",
      method: () => method,
      resourceType: () => type,
      isNavigationRequest: () => false,
      response: () => null,
    };
    page.emit("request", sent);
    if (endsAt) clock.at(endsAt, () => page.emit("requestfinished", sent));
  }
  const ended = async () => ({ ...(await settler.quiet(DEADLINE)), at: clock.now });
  return { settler, request, ended };
}

test("a step ends at the first look that finds the app still", async () => {
  expect(await watching().ended()).toMatchObject({ at: 100, neverIdle: undefined });
  expect(await watching((ms) => (ms < 2000 ? { busyWith: "animations" } : {})).ended()).toMatchObject({
    at: 2000,
    neverIdle: undefined,
  });
});

test("an app that stays busy for 3 s is never quiet, and its polls are named", async () => {
  expect(await watching(() => ({ busyWith: "timers", recurring: ["tick"] })).ended()).toMatchObject({
    at: 3000,
    neverIdle: "it keeps timers running",
    polls: ["tick"],
  });
});

test("long tasks do not use up those 3 s", async () => {
  const { ended } = watching((ms) => (ms < 8000 ? { busyWith: "changes", blockedMs: 100 } : {}));
  expect(await ended()).toMatchObject({ at: 8000, neverIdle: undefined });
});

test("a slow request is waited for, and noted if it writes", async () => {
  const { settler, request, ended } = watching();
  request({ endsAt: 6000, method: "POST" });
  expect([await ended(), settler.hasWritten]).toMatchObject([{ at: 6100, neverIdle: undefined }, true]);
});

test("one that never ends is given up before the deadline", async () => {
  const { request, ended } = watching();
  request({});
  const { at, neverIdle } = await ended();
  expect([at > DEADLINE - 1000, at <= DEADLINE, neverIdle]).toEqual([true, true, "a request stays open"]);
});

test("a stream of events is not waited for, and a message with no answer leaves a doubt", async () => {
  const { request, ended } = watching(() => ({ unanswered: ["socket"] }));
  request({ type: "eventsource" });
  expect(await ended()).toMatchObject({
    neverIdle: undefined,
    doubts: ["a socket was sent a message, and did not answer"],
  });
});
