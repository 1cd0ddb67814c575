// Looks for work that the clock cannot see. A profile shows all that a page runs, however it was started.
import type { Protocol } from "puppeteer-core";
import { HARNESS } from "../../core/build/owners.ts";
import { isReact } from "../../core/support/react-packages.ts";
import { explainError, ownerAt } from "../build/source-map.ts";
import { profiled, type Sample } from "./profiler.ts";
import { StoreFailure, type Tab } from "./tab.ts";

const INTERVAL_US = 200;
/** So the least that is noticed is about half a millisecond. */
const LEAST_SAMPLES = 3;
/** The two clocks agree only this well. */
const SLACK_US = 250;
/** Something that happened once, such as a worker's start, is no part of each update. */
const REPEATS = 3;

type Frame = Protocol.Runtime.CallFrame;

/** The app's frames in the samples that a step took off the clock. */
async function strays(tab: Tab): Promise<Frame[]> {
  const { value, samples } = await profiled(tab, INTERVAL_US, () => tab.call("audit"));
  const isOnTheClock = ({ time }: Sample): boolean =>
    value.spans.some(([from, to]) => time >= from - SLACK_US && time <= to + SLACK_US);
  const ownerOf = ({ url, lineNumber, columnNumber }: Frame): string =>
    url.endsWith("/bundle.js") ? ownerAt(tab.options.bundle, lineNumber + 1, columnNumber) : HARNESS;
  // React listens for every kind of event, whatever the store. Finding that one has no handler is not the app's work.
  const isUnhandledEvent = ({ time }: Sample, frames: Frame[]): boolean =>
    frames.map(ownerOf).every(isReact) && value.events.some((sent) => Math.abs(time - sent) <= SLACK_US);
  return samples
    .filter((sample) => sample.time > value.from + SLACK_US && sample.time < value.to - SLACK_US)
    .filter((sample) => !isOnTheClock(sample))
    .flatMap((sample) => {
      const frames = sample.stack.filter((frame) => ownerOf(frame) !== HARNESS);
      return isUnhandledEvent(sample, frames) ? [] : frames.slice(0, 1);
    });
}

/** Fails the selected operation if its steps keep causing work off the clock. */
export async function auditClock(tab: Tab): Promise<void> {
  let found = await strays(tab);
  if (found.length === 0) return;
  const sightings: Frame[][] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    found = await strays(tab);
    if (found.length >= LEAST_SAMPLES) sightings.push(found);
  }
  const [frame] = sightings[1] ?? [];
  if (!frame) return;
  throw new StoreFailure(
    "unmeasurable",
    explainError(tab.options.bundle, {
      message:
        "Each update causes work that the clock cannot follow, such as handling a reply from a worker or a socket",
      stack: `bundle.js:${frame.lineNumber + 1}:${frame.columnNumber + 1}`,
    }),
  );
}

/** After a wrong screen: fails as unmeasurable if it comes right by itself, once a worker or a server answers. */
export async function failIfRightOnlyLater(tab: Tab): Promise<void> {
  if (!(await tab.call("comesRight"))) return;
  throw new StoreFailure("unmeasurable", {
    message:
      "The screen comes right only after work that the clock cannot follow, such as a reply from a worker or a socket",
  });
}
