// From a journey's file and the flags to the apps and steps of a run.

import { existsSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import type { JourneyAction, JourneyApp } from "../../../contracts/journey-contract.ts";
import { loadDefaultExport } from "../../core/build/load-module.ts";
import { journeySettingsSchema, settingsOf } from "../../core/options/settings.ts";
import { ALL_OPTIONS, flagName, type Options } from "../../core/options/table.ts";
import { findUserFile } from "../../core/options/user-files.ts";
import { UsageError } from "../../core/support/errors.ts";
import { matchName } from "../../core/support/names.ts";
import { findUp, inPackage, readSource, shortHash } from "../../core/support/paths.ts";
import type { Settings } from "../results.ts";
import type { Itinerary, PlannedStep } from "./itinerary.ts";
import { readRecording } from "./recording.ts";

export const LOAD = "load";

export interface PlannedApp {
  id: string;
  /** Absolute. An app has this or `url`. */
  dir?: string;
  url?: string;
  build?: string;
  serve?: string;
  /** Where its commands run. */
  cwd: string;
  /** The app that this one is the base commit's version of. */
  baseOf?: string;
}

export interface JourneyPlan extends Omit<Itinerary, "apps"> {
  id: string;
  hash: string;
  cwd: string;
  settings: Settings;
  apps: PlannedApp[];
  /** The same steps, sharing no variables with these. */
  readAgain(): Promise<Pick<Itinerary, "load" | "steps">>;
}

const action = z.custom<JourneyAction>(
  (value) => typeof value === "function",
  "expected a function of the page",
);
const address = z.url({ protocol: /^https?$/ });
const command = z.string().min(1).optional();
const patterns = z.array(
  z.union([z.string().min(1), z.instanceof(RegExp)], "expected text or a regular expression"),
);
const journeyShape = z.strictObject({
  title: z.string().optional(),
  apps: z
    .record(
      z.string().min(1),
      z.union(
        [
          z.strictObject({ dir: z.string(), build: command }),
          z.strictObject({ url: address, build: command, serve: command }),
        ],
        "expected { dir, build? } or { url, build?, serve? }, with an http or https address",
      ),
    )
    .optional(),
  path: z
    .string()
    .regex(/^\/(?![/\\])/, 'expected a path such as "/editor"')
    .optional(),
  viewport: z.strictObject({ width: z.int().positive(), height: z.int().positive() }).optional(),
  setUp: action.optional(),
  allowErrors: patterns.optional(),
  allowWrites: z
    .union([z.boolean(), patterns], "expected true, or a list of texts and regular expressions")
    .optional(),
  steps: z.record(
    z.string().min(1),
    z.union(
      [
        action,
        z.strictObject({
          run: action.optional(),
          until: z.union([z.string(), action]).optional(),
          title: z.string().optional(),
        }),
      ],
      "expected a function of the page, or { run, until?, title? }",
    ),
  ),
});

async function readJourney(file: string, shownAs: string): Promise<Itinerary> {
  const exported = await loadDefaultExport(file, shownAs, inPackage("harness/core/options/config-api.ts"));
  const { data, error } = journeyShape.safeParse(exported);
  if (!data) {
    const [issue] = error.issues;
    throw new UsageError(
      `${shownAs} does not export a valid defineJourney({ ... }): ${[issue?.path.join("."), issue?.message].filter(Boolean).join(": ")}.`,
    );
  }
  const { [LOAD]: load, ...given } = data.steps;
  if (typeof load === "function" || load?.run)
    throw new UsageError(
      `${shownAs}: "${LOAD}" is always the first step, and takes only { until, title }. Give your own step another name.`,
    );
  const steps = Object.entries(given).map(([id, step]): PlannedStep => {
    const { run, until, title = id } = typeof step === "function" ? { run: step, until: undefined } : step;
    if (!run) throw new UsageError(`${shownAs}: the step "${id}" needs \`run\`, a function of the page.`);
    // JavaScript sorts such keys, and would play the steps in another order than they are written in.
    if (/^\d+$/.test(id))
      throw new UsageError(`${shownAs}: the step "${id}" needs a name that is not a number.`);
    return { id, title, until, run: (page) => run(page) };
  });
  return { ...data, load, steps };
}

/** For `allowErrors` and `allowWrites`. */
export const matches = (pattern: string | RegExp, text: string): boolean =>
  typeof pattern === "string" ? text.includes(pattern) : text.search(pattern) >= 0;

/** "cart.mobile" for cart.mobile.journey.ts, and "cart" for cart.json. */
export function journeyId(file: string): string {
  const name = path.basename(file);
  return /^([^.].*)\.journey\.\w+$/.exec(name)?.[1] ?? name.split(".").find(Boolean) ?? "journey";
}

const isUrl = (place: string): boolean => /^https?:\/\//i.test(place);

/** An address without its credentials, query and fragment, which may be secret. Other text is left as it is. */
export const withoutSecrets = (text: string): string =>
  text.replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s?#"']*)[^\s"']*/gi, "$1$2");

function parseApp(typed: string): [string, JourneyApp] {
  const [, id, place] = /^([^=:/\\]+)=(.+)$/s.exec(typed) ?? [];
  if (!id || !place || (isUrl(place) && !address.safeParse(place).success))
    throw new UsageError(
      `"${withoutSecrets(typed)}" is not an app. Write ID=DIR or ID=URL, such as today=dist.`,
    );
  return [id, isUrl(place) ? { url: place } : { dir: place }];
}

const SCENARIOS_ONLY = ALL_OPTIONS.filter(([, { isForScenariosOnly }]) => isForScenariosOnly);

/** A config is mostly about stores and scenarios. This is the part that holds for journeys too. */
export function forJourneys({ baseline, vite, ...config }: Options): Options {
  return Object.fromEntries(
    Object.entries(config).filter(([key]) => !SCENARIOS_ONLY.some(([only]) => only === key)),
  );
}

/** The options that plan the same journey. */
export function optionsOf({ journey, ...settings }: Settings): Options {
  return {
    ...forJourneys(settings),
    baseline: settings.baseline,
    journey: journey?.file,
    apps: journey?.apps,
  };
}

export async function planJourney(request: Options, cwd: string): Promise<JourneyPlan> {
  const common = settingsOf(request);
  const [, misplaced] = SCENARIOS_ONLY.find(([key]) => request[key] !== undefined) ?? [];
  if (misplaced)
    throw new UsageError(`${flagName(misplaced)} is for scenarios, and cannot go with a journey.`);
  const found = request.journey === undefined ? undefined : findUserFile("journey", request.journey, cwd);
  const read = async (): Promise<Itinerary> =>
    found
      ? (/\.json$/i.test(found.file) ? readRecording : readJourney)(found.file, found.spec)
      : { title: "Loading the app", steps: [] };
  const script = await read();
  const readAgain = (): ReturnType<JourneyPlan["readAgain"]> =>
    read().then(({ load, steps }) => ({ load, steps }));

  const flagged = (request.apps ?? []).map(parseApp);
  const from = flagged.length > 0 || !found ? cwd : path.dirname(found.file);
  const apps = (flagged.length > 0 ? flagged : Object.entries(script.apps ?? {})).map(
    ([id, app]): PlannedApp => {
      const dir = "dir" in app ? path.resolve(from, app.dir) : undefined;
      return {
        ...app,
        id,
        dir,
        cwd: findUp(flagged.length > 0 && dir && existsSync(dir) ? dir : from, "package.json") ?? from,
      };
    },
  );
  const ids = apps.map(({ id }) => id);
  if (ids.length === 0)
    throw new UsageError("The journey has no app. Give one under `apps`, or with --app ID=DIR_OR_URL.");
  const twice = ids.find((id, index) => ids.indexOf(id) !== index || id.endsWith("@base"));
  if (twice) throw new UsageError(`The id "${twice}" is taken. Give that app another.`);

  const id = found ? journeyId(found.file) : "app";
  const shown = request.apps?.map(withoutSecrets);
  const settings = journeySettingsSchema.parse({
    ...common,
    stores: ids,
    scenarios: [found?.spec ?? id],
    baseline: request.baseline === undefined ? (ids[0] as string) : matchName("app", request.baseline, ids),
    journey: {
      file: found?.spec,
      apps: shown,
      isRedacted: shown?.join() !== request.apps?.join() || undefined,
    },
  });
  return {
    ...script,
    allowWrites: request.allowWrites || script.allowWrites,
    id,
    hash: shortHash(found ? readSource(found.file) : ""),
    cwd,
    settings,
    apps,
    readAgain,
  };
}
