// A journey through a user's own app, as a kind of run.

import { change, versionChanges } from "../core/results/differences.ts";
import type { Kind } from "../core/run/kind.ts";
import { UsageError } from "../core/support/errors.ts";
import type { Output } from "../report/output.ts";
import { whyUnlike } from "./collect/step-ending.ts";
import { prepareJourney } from "./measurement.ts";
import { forJourneys, optionsOf, planJourney } from "./plan/plan.ts";
import { csvFiles } from "./report/csv.ts";
import { details, summary } from "./report/ending.ts";
import { fixFor } from "./report/work-list.ts";
import type { Results } from "./results.ts";

/** Of two apps, the baseline is the base. */
function asPair(results: Results): Results | undefined {
  const { stores, settings } = results;
  const head = stores.length === 2 ? stores.find(({ id }) => id !== settings?.baseline) : undefined;
  return (
    head && { ...results, stores: stores.map((app) => (app === head ? app : { ...app, baseOf: head.id })) }
  );
}

export const journeys: Kind<Results> & Output<Results> = {
  configFor: forJourneys,
  async plan(request, cwd) {
    const plan = await planJourney(request, cwd);
    return (base, hooks) => prepareJourney(plan, base, hooks);
  },
  async requestFor(settings, _, { apps }) {
    if (settings.journey?.isRedacted && !apps)
      throw new UsageError(
        "The results do not keep an address's query or credentials. Give the same --app flags again with --resume.",
      );
    return { ...optionsOf(settings), ...(apps && { apps }) };
  },
  changesSince: (earlier, now) => [
    // The apps' React is learnt only as they are visited.
    ...versionChanges({ ...earlier, stores: [] }, now),
    ...change("the apps", earlier.settings?.stores.join(), now.settings?.stores.join()),
  ],
  hasSizes: false,
  chartsRatios: false,
  whyUnlike,
  quotesErrors: false,
  asPair,
  whyNotInBase: (app) =>
    `The app "${app}" has no version at the base commit: it needs a \`dir\` or a \`serve\` command in the repository.`,
  summary,
  details,
  fixFor,
  filesOf: csvFiles,
  loadReport: async () => (await import("./report/journey-report.ts")).journeyReport,
};
