// What each check of `statebench concurrent` does, and how its screens are judged.
import { IN_TRANSITION, READERS, START, URGENT } from "../../../scenarios/concurrent.tsx";
import type { Observation, Script } from "../page/protocol.ts";

export interface Check {
  name: string;
  /** Checks with the same script share one playing of it. */
  script: Script;
  passes(screens: readonly Observation[]): boolean;
}

const isWhole = ({ values }: Observation): boolean => values.every((value) => value === values[0]);
const shows = (screen: Observation | undefined, value: number): boolean =>
  screen?.values.length === READERS && screen.values.every((shown) => shown === value);

function tearing(what: string, script: Script, final: number): Check[] {
  return [
    {
      name: `no tearing during ${what}`,
      script,
      passes: (screens) => screens.length > 0 && screens.every(isWhole),
    },
    { name: `no tearing after ${what}`, script, passes: (screens) => shows(screens.at(-1), final) },
  ];
}

const BOTH = START + IN_TRANSITION + URGENT;
const updateInTransition: Script = { setUp: "show-plain", first: "transition", during: "urgent" };

export const CHECKS: readonly Check[] = [
  ...tearing("an update in a transition", updateInTransition, BOTH),
  ...tearing("a mount in a transition", { first: "show-plain", during: "urgent" }, START + URGENT),
  ...tearing(
    "an update with a deferred value",
    { setUp: "show-deferred", first: "update", during: "urgent" },
    BOTH,
  ),
  ...tearing("a mount with a deferred value", { first: "show-deferred", during: "urgent" }, START + URGENT),
  {
    name: "a transition can be interrupted",
    script: { ...updateInTransition, during: "unrelated" },
    // The click came after rendering began, and is on screen before the transition is.
    passes: (screens) =>
      screens.some((screen) => screen.clicks === 1 && shows(screen, START)) &&
      shows(screens.at(-1), START + IN_TRANSITION),
  },
  {
    name: "pending state can branch",
    script: updateInTransition,
    // The urgent change shows on the old state first, and on the transition's afterwards.
    passes: (screens) =>
      screens.some((screen) => shows(screen, START + URGENT)) && shows(screens.at(-1), BOTH),
  },
];

/** "100, then 100|101, then 101": the values on each screen that differed from the one before. */
export function describeScreens(screens: readonly Observation[]): string {
  const described = screens.map(
    ({ values, clicks }) => `${[...new Set(values)].join("|") || "nothing"}${clicks ? " and the click" : ""}`,
  );
  return described.filter((screen, index) => screen !== described[index - 1]).join(", then ");
}
