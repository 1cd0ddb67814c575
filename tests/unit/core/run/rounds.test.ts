import { expect, test, vi } from "vitest";
import { takeRounds } from "../../../../harness/core/run/rounds.ts";
import { clock } from "../../../support/clock.ts";

/** Each round takes `seconds`, and it wants more as long as there is time, up to `most`. */
function stage(name, log, seconds, most) {
  let rounds = 0;
  return {
    next: (secondsLeft) => (rounds < most && secondsLeft >= seconds ? [name] : []),
    label: () => name,
    async take() {
      log.push(`${name}${++rounds}`);
      clock.pass(seconds * 1000);
    },
  };
}

const jobWith = (timingSeconds) => ({
  results: { timingSeconds },
  driver: { options: { onProgress: vi.fn() } },
  save: vi.fn(),
});

test("a round goes through every stage, and one that is done leaves its time to the others", async () => {
  const [log, job] = [[], jobWith(0)];
  await takeRounds(job, [stage("a", log, 1, 2), stage("b", log, 2, 99)], 11);
  expect(log).toEqual(["a1", "b1", "a2", "b2", "b3", "b4"]);
  expect([job.results.timingSeconds, job.save.mock.calls.length]).toEqual([10, 6]);
});

test("a resumed run has only the time that was left, and its progress counts the later passes", async () => {
  const [log, job] = [[], jobWith(7)];
  await takeRounds(job, [stage("a", log, 2, 99)], 11, 30);
  expect(log).toEqual(["a1", "a2"]);
  expect(job.driver.options.onProgress.mock.calls.map(([{ secondsLeft }]) => secondsLeft)).toEqual([34, 32]);
});
